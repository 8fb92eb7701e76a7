import { useState, type ReactNode } from 'react'
import { DEMO_PROFILE_ID } from '../../../shared/sessions.ts'
import { escapeControls, formatClock } from '../../../shared/text.ts'
import type { Mint, Revocation } from '../../../shared/tokens.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { CheckField, SelectField, TextArea, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { splitList } from '../../ui/split-list.ts'
import { toast } from '../../ui/Toasts.tsx'
import { withSecrets } from '../keys/vault.tsx'
import { toggleLock } from '../profiles/actions.tsx'
import { useSessions } from '../shell/source.ts'
import { useToken } from './tokens-state.ts'

/** The profiles that hold an API key, and the demo while it runs. */
function useIssuingProfiles(): { profile: string; name: string; readOnly: boolean }[] {
  const stored = useApi('profiles.list', {}).data ?? []
  return [
    ...stored.flatMap(({ id, name, readOnly, credential: { type } }) =>
      type === 'key' || type === 'jwt' ? { profile: id, name, readOnly } : [],
    ),
    ...useSessions().filter(({ profile }) => profile === DEMO_PROFILE_ID),
  ]
}

function MintDialog({ controls }: { controls: DialogControls }): ReactNode {
  const keys = useApi('keys.list', {}).data?.keys.filter(({ kind }) => kind === 'api') ?? []
  const sources = [
    ...useIssuingProfiles().map(({ profile, name }) => ({ label: `Profile ${name}`, from: { profile } })),
    ...keys.map(({ id, name }) => ({ label: `Key ${name}`, from: { key: id } })),
  ]
  const [form, setForm] = useState({
    source: '',
    type: 'jwt',
    clientId: '',
    ttl: '3600',
    capability: '',
    claims: '',
    revocationKey: '',
  })
  const bind = (field: keyof typeof form) => ({
    value: form[field],
    onChange: (value: string) => setForm({ ...form, [field]: value }),
  })

  async function mint(): Promise<void> {
    const { from } = sources.find(({ label }) => label === form.source) ?? sources[0] ?? {}
    if (!from) throw new Error('Minting needs an API key. Add one under Keys.')
    const { token } = await withSecrets(() =>
      request('tokens.mint', {
        from,
        type: form.type as Mint['type'],
        clientId: form.clientId.trim() || undefined,
        capability: form.capability.trim() || undefined,
        ttlSeconds: Number(form.ttl),
        ...(form.type === 'jwt' && {
          claims: splitList(form.claims),
          revocationKey: form.revocationKey.trim() || undefined,
        }),
      }),
    )
    useToken.setState({ text: token })
  }

  return (
    <FormDialog
      controls={controls}
      title="Mint a token"
      text="Whoever holds it can do all that it allows, until it expires."
      action="Mint"
      onSubmit={mint}
    >
      <div className="field-row">
        <SelectField label="From" {...bind('source')}>
          {sources.map(({ label }) => (
            <option key={label}>{label}</option>
          ))}
        </SelectField>
        <SelectField label="Kind" {...bind('type')}>
          <option value="jwt">JWT, signed here</option>
          <option value="token">Ably token, from Ably</option>
        </SelectField>
      </div>
      <div className="field-row">
        <TextField label="Client id" className="mono" placeholder="none" {...bind('clientId')} />
        <TextField label="Life in seconds" narrow type="number" required min={1} max={86_400} {...bind('ttl')} />
      </div>
      <TextArea
        label="Capability"
        rows={3}
        placeholder='{"chat:*":["subscribe"]}'
        hint="Left empty, it may do all that its key may."
        {...bind('capability')}
      />
      {form.type === 'jwt' && (
        <div className="field-row">
          <TextField label="User claims" className="mono" placeholder="chat:*=moderator" {...bind('claims')} />
          <TextField label="Revocation key" className="mono" placeholder="none" {...bind('revocationKey')} />
        </div>
      )}
    </FormDialog>
  )
}

function RevokeDialog({ controls, clientId }: { controls: DialogControls; clientId: string }): ReactNode {
  const profiles = useIssuingProfiles()
  const [chosen, setChosen] = useState('')
  const [revocation, setRevocation] = useState<Revocation>({ by: 'clientId', value: clientId, margin: false })
  const issuer = profiles.find(({ profile }) => profile === chosen) ?? profiles[0]

  async function revoke(): Promise<void> {
    if (!issuer) throw new Error('Revoking needs a profile with the API key that issued the tokens.')
    if (issuer.readOnly) await toggleLock(issuer)
    const { target, appliesAt } = await withSecrets(() =>
      request('tokens.revoke', { profile: issuer.profile, ...revocation }),
    )
    toast('ok', `The tokens of \`${escapeControls(target)}\` are refused from ${formatClock(appliesAt).slice(0, 8)}.`)
  }

  return (
    <FormDialog
      controls={controls}
      title="Revoke tokens"
      text="Every token that this key has issued to them so far stops working. They can still get new ones from your auth server."
      action="Revoke"
      danger
      onSubmit={revoke}
    >
      <SelectField label="Profile" value={issuer?.profile ?? ''} onChange={setChosen}>
        {profiles.map(({ profile, name }) => (
          <option key={profile} value={profile}>
            {name}
          </option>
        ))}
      </SelectField>
      <div className="field-row">
        <SelectField
          label="By"
          narrow
          value={revocation.by}
          onChange={(by) => setRevocation({ ...revocation, by: by as Revocation['by'] })}
        >
          <option value="clientId">Client id</option>
          <option value="revocationKey">Revocation key</option>
        </SelectField>
        <TextField
          label="Value"
          className="mono"
          required
          value={revocation.value}
          onChange={(value) => setRevocation({ ...revocation, value })}
        />
      </div>
      <CheckField
        label="Give clients 30 seconds to get a new token first"
        value={revocation.margin}
        onChange={(margin) => setRevocation({ ...revocation, margin })}
      />
    </FormDialog>
  )
}

export const mintToken = (): Promise<void> => showDialog((controls) => <MintDialog controls={controls} />)

export const revokeTokens = (clientId = ''): Promise<void> =>
  showDialog((controls) => <RevokeDialog controls={controls} clientId={clientId} />)
