import type { ReactNode } from 'react'
import type { KeyInfo } from '../../../shared/keys.ts'
import { TextField } from '../../ui/Field.tsx'

type Source = Exclude<KeyInfo['kind'], 'control'> | 'passphrase'

export interface SecretDraft {
  secret: string
  authorization: string
}

const WORDING: Record<Source, { label: string; hint: string }> = {
  cipher: { label: 'Key', hint: "AES-128 or AES-256, in base64, base64url or hex; or a request's `encryption` block." },
  passphrase: { label: 'Passphrase', hint: 'With the parameters that your publishers use. Only the key is stored.' },
  api: { label: 'API key', hint: 'The whole key: `appId.keyId:secret`. One that can only subscribe is enough.' },
  token: { label: 'Token', hint: 'A JWT, an Ably token, or token details in JSON.' },
  'auth-url': { label: 'Auth URL', hint: 'It is asked for each token, and is kept as a secret.' },
}

export function SecretFields({
  kind,
  value,
  onChange,
  first,
}: {
  kind: Source
  value: SecretDraft
  first?: boolean
  onChange(change: Partial<SecretDraft>): void
}): ReactNode {
  return (
    <>
      <TextField
        {...WORDING[kind]}
        type={kind === 'auth-url' ? 'url' : 'password'}
        className="mono"
        required
        data-first={first}
        value={value.secret}
        onChange={(secret) => onChange({ secret })}
      />
      {kind === 'auth-url' && (
        <TextField
          label="Authorization header"
          type="password"
          className="mono"
          placeholder="optional"
          value={value.authorization}
          onChange={(authorization) => onChange({ authorization })}
        />
      )}
    </>
  )
}
