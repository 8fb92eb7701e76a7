import { applyChannelFilter } from '../../core/integrations/channel-filter.ts'
import type { AppInfo } from '../../shared/control.ts'
import { ScopeError } from '../../shared/errors.ts'
import { profileDraftSchema } from '../../shared/profiles.ts'
import { DEMO_PROFILE_ID } from '../../shared/sessions.ts'
import { escapeControls } from '../../shared/text.ts'
import type { ControlAccess } from '../integrations/control-client.ts'
import { accessOf, Control } from '../integrations/control.ts'
import { Connection, UNOBSERVED } from '../realtime/connection.ts'
import { readOnlyError } from '../realtime/publisher.ts'
import { statsPage } from '../realtime/rest.ts'
import type { Context, Handlers } from './context.ts'
import { profileAccess } from './profile-access.ts'

const STATS_PAGE = 60

/** `wanted`, with a number after it if one of `taken` has that name. */
function freeName(wanted: string, taken: { name: string }[]): string {
  const base = escapeControls(wanted).slice(0, 58).trim()
  for (let count = 1; ; count++) {
    const name = count === 1 ? base : `${base} ${count}`
    if (!taken.some((other) => other.name.toLowerCase() === name.toLowerCase())) return name
  }
}

export function controlHandlers(context: Context): Handlers<'control' | 'stats'> {
  const { keys, profiles, sessions, emit } = context

  const accessFor = async (id: string): Promise<ControlAccess> =>
    (id === DEMO_PROFILE_ID && sessions.demo?.access) || accessOf(keys, id)
  const control = async (access: string): Promise<Control> => new Control(await accessFor(access))

  async function profileOfApp(app: string): Promise<AppInfo['profile']> {
    const ownKeys = (await keys.list()).filter((key) => key.kind === 'api' && key.keyName.startsWith(`${app}.`))
    const own = (await profiles.list())
      .filter(({ credential }) => ownKeys.some(({ id }) => id === credential.keyId))
      .map(({ id, name, readOnly }) => ({ profile: id, name, readOnly }))
    if (sessions.demo?.key.startsWith(`${app}.`)) {
      const { profile, name, readOnly } = sessions.get(DEMO_PROFILE_ID).label
      own.unshift({ profile, name, readOnly })
    }
    return own.find(({ readOnly }) => !readOnly) ?? own[0]
  }

  /** An access token reaches every app, so it is a profile of this one that must be unlocked. */
  async function changing<Result>(
    { access, app }: { access: string; app: string },
    change: (control: Control) => Promise<Result>,
  ): Promise<Result> {
    const profile = await profileOfApp(app)
    if (!profile)
      throw new ScopeError(
        'read-only',
        'A change needs an unlocked profile of this app. Make one from any of its keys first.',
      )
    if (profile.readOnly) throw readOnlyError(profile.name)
    // After a failure too, since it may have been done all the same.
    return change(await control(access)).finally(() => emit({ type: 'control' }))
  }

  return {
    'control.apps': async ({ access }) =>
      Promise.all(
        (await (await control(access)).apps()).map(async (app) => ({ ...app, profile: await profileOfApp(app.id) })),
      ),
    'control.keys': async ({ access, app }) => (await control(access)).keys(app),
    'control.namespaces': async ({ access, app }) => (await control(access)).namespaces(app),
    'control.rules': async ({ access, app }) => (await control(access)).rules(app),
    'control.createKey': (input) => changing(input, (account) => account.createKey(input.app, input.key)),
    'control.revokeKey': (input) => changing(input, (account) => account.revokeKey(input.app, input.id)),
    'control.saveNamespace': (input) =>
      changing(input, (account) => account.saveNamespace(input.app, input.namespace, input.isNew)),
    'control.saveRule': (input) => changing(input, (account) => account.saveRule(input.app, input.rule, input.id)),
    'control.tryFilter': ({ filter, channels }) => applyChannelFilter(filter, channels),
    async 'control.makeProfile'({ access, app, id }) {
      const account = await control(access)
      const [{ name: keyName, key: secret }, apps, stored] = await Promise.all([
        account.secretOfKey(app, id),
        account.apps(),
        keys.list(),
      ])
      const name = `${apps.find((each) => each.id === app)?.name || app} ${keyName}`
      const key =
        stored.find((each) => each.kind === 'api' && secret.startsWith(`${each.keyName}:`)) ??
        (await keys.addApiKey(freeName(name, stored), secret))
      const draft = {
        name: freeName(name, await profiles.list()),
        credential: { type: 'key', keyId: key.id },
        ...(await accessFor(access)).target,
      }
      const profile = await profiles.save(profileDraftSchema.parse(draft))
      for (const type of ['keys', 'profiles'] as const) emit({ type })
      return profile
    },
    'stats.page': async ({ profile, unit, end }) =>
      statsPage(new Connection((await profileAccess(context, profile)).settings, UNOBSERVED), {
        unit,
        end,
        limit: STATS_PAGE,
      }),
  }
}
