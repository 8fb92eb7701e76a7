import { useState, type ReactNode } from 'react'
import { assertSafeForCredentials } from '../../../shared/endpoint.ts'
import { KIND_FOR_CREDENTIAL } from '../../../shared/key-labels.ts'
import { PROFILE_COLOURS, type ProfileColour } from '../../../shared/profile-look.ts'
import type { Profile } from '../../../shared/profiles.ts'
import { parseMinimum } from '../../../shared/roles.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { CheckField, FieldGroup, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { splitList } from '../../ui/split-list.ts'
import { withSecrets } from '../keys/vault.tsx'
import { CredentialFields, credentialOf, draftOfCredential } from './CredentialFields.tsx'
import './profiles.css'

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
  const [name, setName] = useState(profile?.name ?? '')
  const [colour, setColour] = useState(profile?.colour ?? 'blue')
  const [draft, setDraft] = useState(draftOfCredential(profile?.credential))
  const [clientId, setClientId] = useState(profile?.clientId ?? '')
  const [echo, setEcho] = useState(profile?.echo ?? true)
  const [endpoint, setEndpoint] = useState(profile?.endpoint ?? '')
  const [port, setPort] = useState(String(profile?.port ?? ''))
  const [tls, setTls] = useState(profile?.tls ?? true)
  const [msgpack, setMsgpack] = useState(profile?.format === 'msgpack')
  const [roleOrder, setRoleOrder] = useState(profile?.roles?.order.join(', ') ?? '')
  const [minimums, setMinimums] = useState(
    profile?.roles?.minimums.map(({ tool, role }) => `${tool}=${role}`).join(', ') ?? '',
  )

  async function storeKey(): Promise<string> {
    const taken = keys.some((key) => key.name.toLowerCase() === name.trim().toLowerCase())
    const keyName = taken ? `${name.slice(0, 50)} ${keys.length + 1}` : name
    const { id } = await withSecrets(() =>
      request('keys.add', {
        kind: KIND_FOR_CREDENTIAL[draft.type],
        name: keyName,
        secret: draft.secret,
        authorization: draft.authorization || undefined,
      }),
    )
    // Should the profile be refused, the next try uses this key and does not store it twice.
    setDraft({ ...draft, keyId: id, secret: '', authorization: '' })
    return id
  }

  async function save(): Promise<Profile> {
    const target = { endpoint: endpoint.trim().toLowerCase() || undefined, port: port ? Number(port) : undefined, tls }
    assertSafeForCredentials(target)
    const credential = credentialOf(draft, draft.keyId || (await storeKey()))
    return request('profiles.save', {
      ...profile,
      ...target,
      name,
      colour,
      credential,
      clientId: clientId.trim() || undefined,
      echo,
      roles:
        roleOrder.trim() || minimums.trim()
          ? { order: splitList(roleOrder), minimums: splitList(minimums).map(parseMinimum) }
          : undefined,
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
      <CredentialFields keys={keys} value={draft} onChange={setDraft} />
      <TextField label="Client id" className="mono" placeholder="none" value={clientId} onChange={setClientId} />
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
          <CheckField label="Echo: receive what this connection publishes" value={echo} onChange={setEcho} />
          <CheckField label="Use msgpack instead of JSON" value={msgpack} onChange={setMsgpack} />
        </div>
      </details>
      <details open={Boolean(profile?.roles)}>
        <summary>Roles for approvals</summary>
        <div className="fields">
          <TextField
            label="Roles, lowest first"
            className="mono"
            placeholder="customer, support, admin"
            value={roleOrder}
            onChange={setRoleOrder}
          />
          <TextField
            label="Minimum role for each tool"
            className="mono"
            placeholder="issue_refund=admin, *=support"
            hint="A decision below it is flagged. `*` stands for any other tool."
            value={minimums}
            onChange={setMinimums}
          />
        </div>
      </details>
    </FormDialog>
  )
}
