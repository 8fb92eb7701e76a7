import { inspectToken } from '../../core/auth/inspect.ts'
import { verdictOn } from '../../core/auth/verdict.ts'
import { Issuer } from '../realtime/issuer.ts'
import { readOnlyError } from '../realtime/publisher.ts'
import type { Context, Handlers } from './context.ts'
import { profileAccess } from './profile-access.ts'

export function tokenHandlers(context: Context): Handlers<'tokens'> {
  const { keys, sessions } = context
  async function findKey(keyName: string | undefined): Promise<string | undefined> {
    const demoKey = sessions.demo?.key
    return demoKey?.startsWith(`${keyName}:`) ? demoKey : keys.apiKeyNamed(keyName)
  }
  return {
    async 'tokens.inspect'({ text, question }) {
      const inspection = await inspectToken(text, findKey)
      return { inspection, verdict: question && verdictOn(inspection, question.operation, question.channel) }
    },
    async 'tokens.mint'({ from, ...mint }) {
      const issuer =
        'key' in from
          ? new Issuer(await keys.secretOf(from.key, 'api'))
          : Issuer.of((await profileAccess(context, from.profile)).settings)
      return issuer.mint(mint)
    },
    async 'tokens.revoke'({ profile, ...revocation }) {
      const { settings, name, readOnly } = await profileAccess(context, profile)
      if (readOnly) throw readOnlyError(name)
      return Issuer.of(settings).revoke(revocation)
    },
  }
}
