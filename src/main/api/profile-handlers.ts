import { DEMO_PROFILE_ID } from '../../shared/sessions.ts'
import type { Context, Handlers } from './context.ts'

export function profileHandlers({ profiles, sessions, emit }: Context): Handlers<'profiles'> {
  return {
    'profiles.list': () => profiles.list(),
    async 'profiles.save'(draft) {
      const profile = await profiles.save(draft)
      sessions.restyle(profile.id, profile)
      emit({ type: 'profiles' })
      return profile
    },
    async 'profiles.setReadOnly'({ id, readOnly }) {
      if (id !== DEMO_PROFILE_ID) await profiles.save({ ...(await profiles.find(id)), readOnly })
      sessions.restyle(id, { readOnly })
      emit({ type: 'profiles' })
    },
    async 'profiles.remove'({ id }) {
      const profile = await profiles.remove(id)
      await sessions.end(profile.id)
      emit({ type: 'profiles' })
    },
  }
}
