import * as Ably from 'ably'
import { mintJwt } from '../../core/auth/mint.ts'
import { readCapability } from '../../core/auth/slips.ts'
import { assertSafeForCredentials, targetOptions, type Target } from '../../shared/endpoint.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Mint, Revocation, Revoked, TokenProblem } from '../../shared/tokens.ts'
import type { ConnectionSettings } from './client-options.ts'
import { Failures } from './failures.ts'

/** Makes and revokes the tokens of one API key. */
export class Issuer {
  readonly #key: string
  readonly #target: Target | undefined
  readonly #failures: Failures

  /** Without a `target` it can only sign JWTs. */
  constructor(key: string, target?: Target) {
    this.#key = key
    this.#target = target
    this.#failures = new Failures([key])
  }

  static of({ auth, ...target }: ConnectionSettings): Issuer {
    if (auth.type === 'key' || auth.type === 'jwt') return new Issuer(auth.secret, target)
    throw new ScopeError('invalid', 'Minting and revoking need an API key, and this connects with a token.')
  }

  async mint({ type, claims, ...options }: Mint): Promise<{ token: string; expires: number }> {
    const { clientId, capability, ttlSeconds, revocationKey } = options
    const problems: TokenProblem[] = []
    readCapability(capability, 'capability', problems)
    const fault = problems.find(({ severity }) => severity === 'error')
    if (fault) throw new ScopeError('invalid', fault.message)
    if (type === 'jwt') {
      const userClaims = Object.fromEntries(
        claims.map((claim) => [claim.slice(0, claim.indexOf('=')), claim.slice(claim.indexOf('=') + 1)]),
      )
      const now = Math.floor(Date.now() / 1000) * 1000
      return { token: await mintJwt(this.#key, { ...options, userClaims }, now), expires: now + ttlSeconds * 1000 }
    }
    if (claims.length > 0 || revocationKey)
      throw new ScopeError('invalid', 'Only a JWT can hold user claims or a revocation key.')
    const { auth } = this.#client()
    const { token, expires } = await auth
      .requestToken({ ttl: ttlSeconds * 1000, ...(clientId && { clientId }), ...(capability && { capability }) })
      .catch((error: unknown) => Promise.reject(this.#failures.of('Cannot get a token', error)))
    return { token, expires }
  }

  async revoke({ by, value, margin }: Revocation): Promise<Revoked> {
    const { auth } = this.#client()
    try {
      const [result] = (await auth.revokeTokens([{ type: by, value }], { allowReauthMargin: margin })).results
      if (!result || 'error' in result) throw result?.error ?? new Error('The reply names no target')
      return { target: result.target, issuedBefore: result.issuedBefore, appliesAt: result.appliesAt }
    } catch (error) {
      throw this.#failures.of('Cannot revoke', error)
    }
  }

  #client(): Ably.Rest {
    if (!this.#target)
      throw new ScopeError('invalid', 'This asks Ably, so it needs a profile. A key alone can sign a JWT.')
    assertSafeForCredentials(this.#target)
    return new Ably.Rest({
      ...targetOptions(this.#target),
      key: this.#key,
      queryTime: true,
      logLevel: 0,
      logHandler: () => {},
    })
  }
}
