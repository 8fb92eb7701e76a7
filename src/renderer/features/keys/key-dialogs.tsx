import { useState, type ReactNode } from 'react'
import type { KeyInfo } from '../../../shared/keys.ts'
import { request } from '../../bridge/api.ts'
import { Cancelled, showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { CheckField, FieldGroup, TextField } from '../../ui/Field.tsx'
import { confirm, FormDialog } from '../../ui/FormDialog.tsx'
import { withPath } from '../../ui/PathDialog.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { splitList } from '../../ui/split-list.ts'
import { withSecrets } from './vault.tsx'

type Controls = { controls: DialogControls<KeyInfo> }

export function PatternsField(props: { value: string; onChange(value: string): void }): ReactNode {
  return (
    <TextField
      label="Channels"
      className="mono"
      placeholder="any channel"
      hint="Optional patterns with commas between, such as `orders:*, payments`. The key is tried only on these."
      {...props}
    />
  )
}

function GenerateKeyDialog({ controls }: Controls): ReactNode {
  const [name, setName] = useState('')
  const [length, setLength] = useState<'aes-256' | 'aes-128'>('aes-256')
  const [channels, setChannels] = useState('')
  const [copy, setCopy] = useState(true)
  async function generate(): Promise<KeyInfo> {
    const key = { name, bits: length === 'aes-128' ? 128 : 256, channels: splitList(channels) } as const
    const work = (path?: string): Promise<KeyInfo | null> =>
      withSecrets(() => request('keys.generate', { ...key, ...(copy && { copy: { path } }) }))
    const generated = await withPath(
      { title: 'Save a copy of the key', action: 'Save', suggestion: `~/${name}.key` },
      work,
    )
    if (!generated) throw new Cancelled()
    return generated
  }
  return (
    <FormDialog controls={controls} title="Generate a cipher key" action="Generate" onSubmit={generate}>
      <div className="field-row">
        <TextField label="Name" required maxLength={64} value={name} onChange={setName} />
        <FieldGroup label="Length">
          <Segmented
            label="Length"
            options={{ 'aes-256': 'AES-256', 'aes-128': 'AES-128' }}
            value={length}
            onChange={setLength}
          />
        </FieldGroup>
      </div>
      <PatternsField value={channels} onChange={setChannels} />
      <CheckField
        label="Save a copy to a file, for your publishers"
        hint="In base64, unencrypted. This is the only chance: a stored key cannot be shown or exported."
        value={copy}
        onChange={setCopy}
      />
    </FormDialog>
  )
}

function EditKeyDialog({ controls, stored }: Controls & { stored: KeyInfo }): ReactNode {
  const [name, setName] = useState(stored.name)
  const [channels, setChannels] = useState(stored.kind === 'cipher' ? stored.channels.join(', ') : '')
  const save = (): Promise<KeyInfo> => request('keys.update', { id: stored.id, name, channels: splitList(channels) })
  return (
    <FormDialog controls={controls} title="Edit key" action="Save" onSubmit={save}>
      <TextField label="Name" required maxLength={64} value={name} onChange={setName} />
      {stored.kind === 'cipher' && <PatternsField value={channels} onChange={setChannels} />}
    </FormDialog>
  )
}

export const generateKey = (): Promise<KeyInfo> => showDialog((controls) => <GenerateKeyDialog controls={controls} />)

export const editKey = (key: KeyInfo): Promise<KeyInfo> =>
  showDialog((controls) => <EditKeyDialog controls={controls} stored={key} />)

export function removeKey({ id, name, kind, store }: KeyInfo): Promise<void> {
  const consequence =
    kind === 'cipher' ? 'Messages encrypted with it are locked until you add it again.' : 'It stays valid at Ably.'
  return confirm({
    title: `Remove ${name}?`,
    text: `It is deleted from the ${store}, which cannot be undone. ${consequence}`,
    action: 'Remove key',
    danger: true,
    onSubmit: () => withSecrets(() => request('keys.remove', { id })),
  })
}
