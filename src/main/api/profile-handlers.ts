import type { Context, Handlers } from './context.ts'

export function profileHandlers({ profiles, sessions, emit }: Context): Handlers<'profiles'> {
  return {
    'profiles.list': () => profiles.list(),
    async 'profiles.save'(draft) {
      const profile = await profiles.save(draft)
      sessions.applyProfile(profile)
      emit({ type: 'profiles' })
      return profile
    },
    async 'profiles.remove'({ id }) {
      const profile = await profiles.remove(id)
      await sessions.end(profile.id)
      emit({ type: 'profiles' })
    },
  }
}
