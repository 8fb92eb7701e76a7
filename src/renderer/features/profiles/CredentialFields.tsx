import type { ReactNode } from 'react'
import { CREDENTIAL_NAMES, KIND_FOR_CREDENTIAL, purposeOf } from '../../../shared/key-labels.ts'
import type { KeyInfo } from '../../../shared/keys.ts'
import type { Credential } from '../../../shared/profiles.ts'
import { FieldGroup, SelectField, TextField } from '../../ui/Field.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { SecretFields, type SecretDraft } from '../keys/SecretFields.tsx'

export interface CredentialDraft extends SecretDraft {
  type: Credential['type']
  /** Empty while a new secret is being typed. */
  keyId: string
  role: string
  minutes: string
}

export function draftOfCredential(credential: Credential | undefined): CredentialDraft {
  const minted = credential?.type === 'jwt' ? credential : undefined
  const { type = 'key', keyId = '' } = credential ?? {}
  return {
    type,
    keyId,
    secret: '',
    authorization: '',
    role: minted?.role ?? '',
    minutes: String((minted?.ttlSeconds ?? 3600) / 60),
  }
}

export function credentialOf({ type, role, minutes }: CredentialDraft, keyId: string): Credential {
  return type === 'jwt'
    ? { type, keyId, role: role.trim() || undefined, ttlSeconds: Math.round(Number(minutes) * 60) }
    : { type, keyId }
}

export function CredentialFields({
  keys,
  value,
  onChange,
}: {
  keys: KeyInfo[]
  value: CredentialDraft
  onChange(value: CredentialDraft): void
}): ReactNode {
  const kind = KIND_FOR_CREDENTIAL[value.type]
  const stored = keys.filter((key) => key.kind === kind)
  const edit = (change: Partial<CredentialDraft>): void => onChange({ ...value, ...change })
  return (
    <>
      <FieldGroup label="Credential">
        <Segmented
          label="Credential"
          options={CREDENTIAL_NAMES}
          value={value.type}
          onChange={(type) => edit({ type, ...(KIND_FOR_CREDENTIAL[type] !== kind && { keyId: '', secret: '' }) })}
        />
      </FieldGroup>
      {stored.length > 0 && (
        <SelectField label="Use" value={value.keyId} onChange={(keyId) => edit({ keyId })}>
          <option value="">A new one</option>
          {stored.map((key) => (
            <option key={key.id} value={key.id}>
              {[key.name, purposeOf(key)].filter(Boolean).join(' · ')}
            </option>
          ))}
        </SelectField>
      )}
      {value.keyId === '' && <SecretFields kind={kind} value={value} onChange={edit} />}
      {value.type === 'jwt' && (
        <div className="field-row">
          <TextField
            label="Role"
            placeholder="none"
            hint="Ably puts it on what you publish, as `userClaim`."
            value={value.role}
            onChange={(role) => edit({ role })}
          />
          <TextField
            label="Minutes each"
            narrow
            type="number"
            step="any"
            min={0.1}
            max={1440}
            required
            value={value.minutes}
            onChange={(minutes) => edit({ minutes })}
          />
        </div>
      )}
    </>
  )
}
