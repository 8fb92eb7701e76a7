import { KeyRound, Lock } from 'lucide-react'
import { useState, type ReactNode, type SyntheticEvent } from 'react'
import { create } from 'zustand'
import { messageOf } from '../../../shared/errors.ts'
import type { KeyInfo } from '../../../shared/keys.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { CopyButton } from '../../ui/CopyButton.tsx'
import { TextView } from '../../ui/data/TextView.tsx'
import { Cancelled } from '../../ui/dialogs.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { FieldGroup, SelectField, TextArea, TextField } from '../../ui/Field.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { Split } from '../../ui/Split.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { splitList } from '../../ui/split-list.ts'
import { addKey } from '../keys/AddKeyDialog.tsx'
import { generateKey } from '../keys/key-dialogs.tsx'
import { withSecrets } from '../keys/vault.tsx'

const TYPES = { json: 'JSON', text: 'Text', binary: 'Base64' }
const EXAMPLES = { json: '{ "total": 127.0 }', text: 'Any text', binary: '3q2+7w==' }

interface Draft {
  key: string
  name: string
  type: keyof typeof TYPES
  payload: string
  form: 'ably' | 'gcm'
  secretFields: string
  wireMessage?: string | undefined
}

const useDraft = create<Draft>(() => ({ key: '', name: '', type: 'json', payload: '', form: 'ably', secretFields: '' }))

/** An edit drops the result, which would no longer match the form. */
const edit = (change: Partial<Draft>): void => useDraft.setState({ ...change, wireMessage: undefined })

function EncryptForm({ keys }: { keys: KeyInfo[] }): ReactNode {
  const { name, type, payload, wireMessage, form, secretFields, key: chosen } = useDraft()
  const [error, setError] = useState<string>()
  const key = (keys.find(({ id }) => id === chosen) ?? keys[0])?.id ?? ''

  async function encrypt(event: SyntheticEvent): Promise<void> {
    event.preventDefault()
    setError(undefined)
    try {
      useDraft.setState(
        await withSecrets(() =>
          request('workbench.encrypt', {
            key,
            name,
            payload,
            ...(form === 'gcm' ? { type: 'json', gcm: { secretFields: splitList(secretFields) } } : { type }),
          }),
        ),
      )
    } catch (failure) {
      if (!(failure instanceof Cancelled)) setError(messageOf(failure))
    }
  }

  return (
    <Split id="encrypt" min={340}>
      <form className="fields encrypt" onSubmit={(event) => void encrypt(event)}>
        <Segmented
          label="Form"
          options={{ ably: 'Ably wire message', gcm: 'AES-GCM envelope' }}
          value={form}
          onChange={(next) => edit({ form: next })}
        />
        <div className="field-row">
          <SelectField label="Key" value={key} onChange={(id) => edit({ key: id })}>
            {keys.map((option) => (
              <option key={option.id} value={option.id}>
                {option.name}
              </option>
            ))}
          </SelectField>
          {form === 'gcm' ? (
            <TextField
              label="Secret fields"
              className="mono"
              placeholder="all; or some, with commas"
              value={secretFields}
              onChange={(text) => edit({ secretFields: text })}
            />
          ) : (
            <>
              <TextField
                label="Message name"
                placeholder="optional"
                value={name}
                onChange={(text) => edit({ name: text })}
              />
              <FieldGroup label="Type">
                <Segmented label="Type" options={TYPES} value={type} onChange={(next) => edit({ type: next })} />
              </FieldGroup>
            </>
          )}
        </div>
        <TextArea
          label="Payload"
          rows={14}
          placeholder={EXAMPLES[type]}
          value={payload}
          onChange={(text) => edit({ payload: text })}
        />
        {error && <Notice tone="bad">{error}</Notice>}
        <div className="row">
          <Button type="submit" variant="primary" icon={Lock}>
            Encrypt
          </Button>
        </div>
      </form>
      <div className="pane">
        {wireMessage ? (
          <>
            <div className="bar">
              <h2 className="spacer">{form === 'gcm' ? 'Envelope' : 'Wire message'}</h2>
              <CopyButton label="Copy the wire message" text={wireMessage} />
            </div>
            <ScrollArea label="Wire message">
              <TextView text={wireMessage} />
            </ScrollArea>
          </>
        ) : (
          <Empty
            icon={Lock}
            title="The result appears here"
            text={
              form === 'gcm'
                ? 'An object with its secret fields sealed, as Concourse prototypes write it.'
                : 'It is what an Ably SDK would send, and one that has the key can read it.'
            }
          />
        )}
      </div>
    </Split>
  )
}

export function EncryptPane(): ReactNode {
  return (
    <Loaded query={useApi('keys.list', {})}>
      {({ keys }) =>
        keys.some(({ kind }) => kind === 'cipher') ? (
          <EncryptForm keys={keys.filter(({ kind }) => kind === 'cipher')} />
        ) : (
          <Empty
            icon={KeyRound}
            title="Encrypting needs a cipher key"
            text="Add the one that your subscribers use, or make a new one."
          >
            <Button onClick={() => attempt(generateKey())}>Generate…</Button>
            <Button variant="primary" onClick={() => attempt(addKey())}>
              Add key…
            </Button>
          </Empty>
        )
      }
    </Loaded>
  )
}
