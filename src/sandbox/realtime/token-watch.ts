import type { Caller } from '../auth/caller.ts'
import { endOf } from '../auth/token.ts'
import type { ErrorInfo } from '../errors.ts'

export interface TokenHolder {
  requestReauth(): void
  disconnect(error: ErrorInfo): void
}

/** Asks a client for a new token before its own runs out, and disconnects it if none comes (RTN22). */
export function watchToken({ app, key, token }: Caller, holder: TokenHolder): { stop(): void } {
  const timers: NodeJS.Timeout[] = []
  if (token) {
    const end = endOf(token, key)
    const left = end.at - Date.now()
    // A token too short for the margin is left to expire, or its client would do nothing but renew.
    const notice = end.revoked ? 0 : left - app.limits.reauthMargin
    if (left > 0 && notice >= 0) timers.push(setTimeout(() => holder.requestReauth(), notice))
    timers.push(setTimeout(() => holder.disconnect(end.refusal().info), Math.max(0, left)))
  }
  return { stop: () => timers.forEach(clearTimeout) }
}
