import { useState, type ReactNode } from 'react'
import { assertSafeForApiKey } from '../../../shared/endpoint.ts'
import { PROFILE_COLOURS, type ProfileColour } from '../../../shared/profile-look.ts'
import type { Profile } from '../../../shared/profiles.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { CheckField, FieldGroup, SelectField, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { withSecrets } from '../keys/vault.tsx'
import './profiles.css'

const NEW_KEY = ''

function ColourChoice({ value, onChange }: { value: ProfileColour; onChange(colour: ProfileColour): void }): ReactNode {
  return (
    <div className="colours" role="radiogroup" aria-label="Colour">
      {PROFILE_COLOURS.map((colour) => (
        <input
          key={colour}
          type="radio"
          name="colour"
          aria-label={colour}
          style={{ color: `var(--profile-${colour})` }}
          checked={colour === value}
          onChange={() => onChange(colour)}
        />
      ))}
    </div>
  )
}

export function ProfileDialog({
  controls,
  profile,
}: {
  controls: DialogControls<Profile>
  profile?: Profile
}): ReactNode {
  const keys = useApi('keys.list', {}).data?.keys ?? []
  const apiKeys = keys.filter((key) => key.kind === 'api')
  const [name, setName] = useState(profile?.name ?? '')
  const [colour, setColour] = useState(profile?.colour ?? 'blue')
  const [keyId, setKeyId] = useState(profile?.credential.keyId ?? NEW_KEY)
  const [secret, setSecret] = useState('')
  const [endpoint, setEndpoint] = useState(profile?.endpoint ?? '')
  const [port, setPort] = useState(String(profile?.port ?? ''))
  const [tls, setTls] = useState(profile?.tls ?? true)
  const [msgpack, setMsgpack] = useState(profile?.format === 'msgpack')

  async function storeKey(): Promise<string> {
    const taken = keys.some((key) => key.name.toLowerCase() === name.trim().toLowerCase())
    const keyName = taken ? `${name.slice(0, 50)} ${keys.length + 1}` : name
    const { id } = await withSecrets(() => request('keys.add', { kind: 'api', name: keyName, secret }))
    // Should the profile be refused, the next try uses this key and does not store it twice.
    setKeyId(id)
    setSecret('')
    return id
  }

  async function save(): Promise<Profile> {
    const target = { endpoint: endpoint.trim().toLowerCase() || undefined, port: port ? Number(port) : undefined, tls }
    assertSafeForApiKey(target)
    const credential = { type: 'key', keyId: keyId || (await storeKey()) } as const
    return request('profiles.save', {
      ...profile,
      ...target,
      name,
      colour,
      credential,
      format: msgpack ? 'msgpack' : 'json',
    })
  }

  const wording = profile
    ? { title: 'Edit profile', text: 'A new key or endpoint applies from the next session.', action: 'Save' }
    : {
        title: 'Connect to Ably',
        text: 'The profile starts read-only: it can watch, but not publish.',
        action: 'Connect',
      }
  return (
    <FormDialog controls={controls} onSubmit={save} {...wording}>
      <div className="field-row">
        <TextField label="Name" placeholder="Production" required maxLength={64} value={name} onChange={setName} />
        <FieldGroup label="Colour">
          <ColourChoice value={colour} onChange={setColour} />
        </FieldGroup>
      </div>
      {apiKeys.length > 0 && (
        <SelectField label="Credential" value={keyId} onChange={setKeyId}>
          <option value={NEW_KEY}>A new API key</option>
          {apiKeys.map((key) => (
            <option key={key.id} value={key.id}>
              {key.name} ({key.keyName})
            </option>
          ))}
        </SelectField>
      )}
      {keyId === NEW_KEY && (
        <TextField
          label="API key"
          type="password"
          className="mono"
          required
          hint="The whole key: `appId.keyId:secret`. One that can only subscribe is enough."
          value={secret}
          onChange={setSecret}
        />
      )}
      <details open={Boolean(profile?.endpoint ?? profile?.port)}>
        <summary>Endpoint and transport</summary>
        <div className="fields">
          <div className="field-row">
            <TextField label="Endpoint" className="mono" placeholder="main" value={endpoint} onChange={setEndpoint} />
            <TextField
              label="Port"
              narrow
              type="number"
              min={1}
              max={65_535}
              className="mono"
              placeholder={tls ? '443' : '80'}
              value={port}
              onChange={setPort}
            />
          </div>
          <CheckField
            label="Use TLS"
            hint="It can be off only for an endpoint on this machine."
            value={tls}
            onChange={setTls}
          />
          <CheckField label="Use msgpack instead of JSON" value={msgpack} onChange={setMsgpack} />
        </div>
      </details>
    </FormDialog>
  )
}
