import { useState, type ReactNode } from 'react'
import { request } from '../../bridge/api.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { CheckField, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { withSecrets } from '../keys/vault.tsx'
import { useAppView } from './app-state.ts'

function AccessTokenDialog({ controls }: { controls: DialogControls }): ReactNode {
  const [name, setName] = useState('')
  const [secret, setSecret] = useState('')
  const [endpoint, setEndpoint] = useState('')
  const [port, setPort] = useState('')
  const [tls, setTls] = useState(true)
  async function save(): Promise<void> {
    const target = { endpoint: endpoint.trim() || undefined, port: port ? Number(port) : undefined, tls }
    const { id } = await withSecrets(() => request('keys.addAccessToken', { name, secret, ...target }))
    useAppView.setState({ access: id })
  }
  return (
    <FormDialog
      controls={controls}
      title="Add an access token"
      text="It is kept with your keys, and used only for Ably's Control API."
      action="Add"
      onSubmit={save}
    >
      <TextField label="Name" placeholder="Our account" required maxLength={64} value={name} onChange={setName} />
      <TextField label="Access token" type="password" className="mono" required value={secret} onChange={setSecret} />
      <details>
        <summary>Another host</summary>
        <div className="fields">
          <div className="field-row">
            <TextField
              label="Endpoint"
              className="mono"
              placeholder="control.ably.net"
              hint="Profiles made from its keys connect there too."
              value={endpoint}
              onChange={setEndpoint}
            />
            <TextField label="Port" narrow type="number" min={1} max={65_535} value={port} onChange={setPort} />
          </div>
          <CheckField label="Use TLS" value={tls} onChange={setTls} />
        </div>
      </details>
    </FormDialog>
  )
}

export const addAccessToken = (): Promise<void> => showDialog((controls) => <AccessTokenDialog controls={controls} />)
