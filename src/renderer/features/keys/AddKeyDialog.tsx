import { FileKey } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Input } from '../../../shared/api.ts'
import type { Derivation, KeyFormat, KeyInfo } from '../../../shared/keys.ts'
import { request } from '../../bridge/api.ts'
import { Badge } from '../../ui/Badge.tsx'
import { base64Of } from '../../ui/base64-of.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { FieldGroup, SelectField, TextField } from '../../ui/Field.tsx'
import { FileButton } from '../../ui/FileButton.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { splitList } from '../../ui/split-list.ts'
import { PatternsField } from './key-dialogs.tsx'
import { SecretFields } from './SecretFields.tsx'
import { withSecrets } from './vault.tsx'

const CIPHER_SOURCES = { cipher: 'Cipher key', passphrase: 'Passphrase' }
const SOURCES = { ...CIPHER_SOURCES, api: 'API key', token: 'Token', 'auth-url': 'Auth URL' }
const MAX_KEY_FILE_BYTES = 8192

/** What is known of the key that a locked message needs. */
export interface KeySuggestion {
  name: string
  channels: string
}

const NO_PARAMETERS = {
  kdf: 'pbkdf2',
  salt: '',
  saltEncoding: 'text',
  bits: '256',
  iterations: '',
  digest: 'sha256',
  cost: '',
  blockSize: '8',
  parallelism: '1',
}
type Parameters = typeof NO_PARAMETERS

/** The main process checks it. */
function derivationOf({ bits, iterations, cost, blockSize, parallelism, ...words }: Parameters): Derivation {
  const numbers = Object.entries({ bits, iterations, cost, blockSize, parallelism }).map(([name, text]) => [
    name,
    Number(text),
  ])
  return { ...words, ...Object.fromEntries(numbers) }
}

function DerivationFields({ value, onChange }: { value: Parameters; onChange(value: Parameters): void }): ReactNode {
  const bind = (field: keyof Parameters) => ({
    value: value[field],
    onChange: (text: string) => onChange({ ...value, [field]: text }),
  })
  const choice = (label: string, field: keyof Parameters, options: string[]): ReactNode => (
    <SelectField label={label} narrow {...bind(field)}>
      {options.map((option) => (
        <option key={option}>{option}</option>
      ))}
    </SelectField>
  )
  const number = (label: string, field: keyof Parameters): ReactNode => (
    <TextField label={label} type="number" min={1} required {...bind(field)} />
  )
  return (
    <>
      <div className="field-row">
        <TextField label="Salt" className="mono" {...bind('salt')} />
        {choice('Salt is', 'saltEncoding', ['text', 'hex', 'base64'])}
        {choice('Bits', 'bits', ['256', '128'])}
      </div>
      <div className="field-row">
        <FieldGroup label="Function">
          <Segmented label="Function" options={{ pbkdf2: 'PBKDF2', scrypt: 'scrypt' }} {...bind('kdf')} />
        </FieldGroup>
        {value.kdf === 'pbkdf2' ? (
          <>
            {number('Iterations', 'iterations')}
            {choice('Hash', 'digest', ['sha256', 'sha512', 'sha1'])}
          </>
        ) : (
          <>
            {number('N', 'cost')}
            {number('r', 'blockSize')}
            {number('p', 'parallelism')}
          </>
        )}
      </div>
    </>
  )
}

function AddKeyDialog({
  controls,
  suggestion,
}: {
  controls: DialogControls<KeyInfo>
  suggestion: KeySuggestion | undefined
}): ReactNode {
  const [source, setSource] = useState<keyof typeof SOURCES>('cipher')
  const [name, setName] = useState(suggestion?.name ?? '')
  const [draft, setDraft] = useState({ secret: '', authorization: '' })
  const [file, setFile] = useState<File>()
  const [format, setFormat] = useState<KeyFormat>('auto')
  const [parameters, setParameters] = useState(NO_PARAMETERS)
  const [channels, setChannels] = useState(suggestion?.channels ?? '')
  const kind = source === 'passphrase' ? 'cipher' : source
  const fromFile = source === 'cipher' && file

  async function secretOf(): Promise<Pick<Input<'keys.add'>, 'secret'> & Partial<Input<'keys.add'>>> {
    if (source === 'passphrase') return { secret: draft.secret, derivation: derivationOf(parameters) }
    if (!fromFile) return { secret: draft.secret, format, authorization: draft.authorization || undefined }
    if (fromFile.size > MAX_KEY_FILE_BYTES) throw new Error(`${fromFile.name} is far too long to be a key.`)
    return { secret: await base64Of(fromFile), isFile: true, format }
  }

  async function add(): Promise<KeyInfo> {
    const secret = await secretOf()
    return withSecrets(() => request('keys.add', { ...secret, kind, name, channels: splitList(channels) }))
  }

  return (
    <FormDialog
      controls={controls}
      title={suggestion ? 'Add a cipher key' : 'Add a key'}
      text="Once stored, a key is never shown again."
      action="Add key"
      onSubmit={add}
    >
      <Segmented label="Kind" options={suggestion ? CIPHER_SOURCES : SOURCES} value={source} onChange={setSource} />
      <TextField
        label="Name"
        required
        maxLength={64}
        data-first={suggestion?.name ? undefined : true}
        value={name}
        onChange={setName}
      />
      {!fromFile && (
        <SecretFields kind={source} first value={draft} onChange={(change) => setDraft({ ...draft, ...change })} />
      )}
      {source === 'passphrase' && <DerivationFields value={parameters} onChange={setParameters} />}
      {source === 'cipher' && (
        <div className="row">
          <FileButton onChoose={setFile}>From a file…</FileButton>
          {file && (
            <Badge icon={FileKey}>
              <span className="clip file-name">{file.name}</span>
            </Badge>
          )}
          <span className="spacer" />
          <span className="muted">Read as</span>
          <Segmented
            label="Read as"
            options={{ auto: 'Auto', text: 'Text', raw: 'Raw' }}
            value={format}
            onChange={setFormat}
          />
        </div>
      )}
      {kind === 'cipher' && <PatternsField value={channels} onChange={setChannels} />}
    </FormDialog>
  )
}

export const addKey = (suggestion?: KeySuggestion): Promise<KeyInfo> =>
  showDialog((controls) => <AddKeyDialog controls={controls} suggestion={suggestion} />)
