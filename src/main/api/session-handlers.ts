import type { Context, Handlers } from './context.ts'

export function sessionHandlers({ sessions }: Context): Handlers<'sessions' | 'channels'> {
  return {
    'sessions.list': () => sessions.list(),
    'sessions.connect': async ({ profile }) => (await sessions.connect(profile)).status(),
    'sessions.close': ({ profile }) => sessions.get(profile).close(),
    'sessions.reconnect': ({ profile }) => sessions.get(profile).reconnect(),
    'sessions.end': ({ profile }) => sessions.end(profile),
    'channels.attach': ({ profile, channel, ...options }) => sessions.get(profile).attach(channel, options),
    'channels.detach': ({ profile, channel }) => sessions.get(profile).detach(channel),
  }
}
