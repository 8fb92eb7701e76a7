import { version } from '../../../package.json'
import { requestSchemas, type Bridge, type Method } from '../../shared/api.ts'
import type { Opened } from '../../shared/captures.ts'
import type { CommandId } from '../../shared/commands.ts'
import { ScopeError, toErrorData, toOutcome } from '../../shared/errors.ts'
import { webAddress } from '../../shared/links.ts'
import { DEMO_PROFILE_ID } from '../../shared/sessions.ts'
import { validate } from '../../shared/validate.ts'
import { Scans } from '../analysis/scans.ts'
import { CaptureLibrary } from '../capture/library.ts'
import { KEYS_FILE } from '../keys/key-store.ts'
import { PROFILES_FILE } from '../profiles/profile-store.ts'
import { openStores } from '../profiles/stores.ts'
import { Sessions } from '../realtime/sessions.ts'
import { watchFolder } from '../storage/watch.ts'
import { agentHandlers } from './agent-handlers.ts'
import { watchApprovals } from './approval-watch.ts'
import { bookmarkHandlers } from './bookmark-handlers.ts'
import { captureHandlers } from './capture-handlers.ts'
import { connectionHandlers } from './connection-handlers.ts'
import type { Context, Handlers, Host } from './context.ts'
import { controlHandlers } from './control-handlers.ts'
import { diffHandlers } from './diff-handlers.ts'
import { EventHub } from './event-hub.ts'
import { findingHandlers } from './finding-handlers.ts'
import { historyHandlers } from './history-handlers.ts'
import { openPath } from './importing.ts'
import { Jobs } from './jobs.ts'
import { keyHandlers } from './key-handlers.ts'
import { Keyrings } from './keyrings.ts'
import { messageHandlers } from './message-handlers.ts'
import { outputHandlers } from './output-handlers.ts'
import { presenceHandlers } from './presence-handlers.ts'
import { profileHandlers } from './profile-handlers.ts'
import { searchHandlers } from './search-handlers.ts'
import { sessionHandlers } from './session-handlers.ts'
import { tokenHandlers } from './token-handlers.ts'
import { Webhooks } from './webhooks.ts'
import { workbenchHandlers } from './workbench-handlers.ts'
import { writeHandlers } from './write-handlers.ts'

/** What to show first. */
export interface Launch {
  demo?: boolean | undefined
  file?: string | undefined
}

/** The whole console behind one door. A host only carries its requests and events. */
export interface Console extends Bridge {
  /** Tells it that the machine has woken from sleep. */
  wake(): void
  /** Has the page show what a later launch, a double click or a menu asks for. */
  show(launch: Launch): void
  command(id: CommandId): void
  /** The names of what is being recorded, leaving out the demo. */
  recordings(): string[]
  close(): Promise<void>
}

const isMethod = (name: unknown): name is Method => typeof name === 'string' && Object.hasOwn(requestSchemas, name)

export async function startConsole(host: Host, env: NodeJS.ProcessEnv, launch: Launch = {}): Promise<Console> {
  const stores = openStores(env)
  const events = new EventHub()
  const emit = events.emit.bind(events)
  const library = new CaptureLibrary(stores.home)
  const sessions = new Sessions(stores, library, emit)
  const keyrings = new Keyrings(stores.keys, () => sessions.demo !== undefined)
  const scans = new Scans(library, (meta) => keyrings.forCapture(meta), emit)
  const webhooks = new Webhooks({ library, sessions, emit, keys: stores.keys })
  const context: Context = { ...stores, webhooks, host, library, sessions, keyrings, scans, jobs: new Jobs(emit), emit }
  events.subscribe(watchApprovals(context))

  const stopWatching = watchFolder(stores.home.path, (name) => {
    if (name === PROFILES_FILE) void followProfiles()
    if (name !== KEYS_FILE) return
    keyrings.forget()
    emit({ type: 'keys' })
  })
  /** A profile locked at the command line is locked here too. */
  async function followProfiles(): Promise<void> {
    for (const profile of await stores.profiles.list().catch(() => [])) sessions.restyle(profile.id, profile)
    emit({ type: 'profiles' })
  }
  async function close(): Promise<void> {
    stopWatching()
    context.jobs.cancelAll()
    await webhooks.stop()
    await sessions.suspendAll()
    await library.close()
  }

  async function perform({ file, demo }: Launch): Promise<Opened | undefined> {
    const opened = file ? await openPath(context, file) : undefined
    const session = demo ? await sessions.connect(DEMO_PROFILE_ID) : undefined
    return opened ?? (session && { capture: session.label.capture })
  }

  const initial = await perform(launch).catch(async (error: unknown) => {
    await close()
    throw error
  })

  // Not awaited here: a keychain may prompt, and the window should be there to see by then.
  const recovered = sessions.recoverAll()

  const handlers: Handlers = {
    'app.info': () => recovered.then(() => ({ version, host: host.kind, home: stores.home.path, initial })),
    'app.copy'({ text }) {
      if (!host.copy) throw new ScopeError('invalid', 'In a browser, the page copies by itself.')
      return host.copy(text)
    },
    'app.openLink'({ url }) {
      const address = webAddress(url)
      if (!address) throw new ScopeError('invalid', 'Only http and https links are opened.')
      if (!host.openLink) throw new ScopeError('invalid', 'In a browser, the page opens links by itself.')
      return host.openLink(address)
    },
    'receiver.status': () => webhooks.status ?? null,
    'receiver.start': ({ port }) => webhooks.start(port),
    'receiver.stop': () => webhooks.stop(),
    ...controlHandlers(context),
    ...bookmarkHandlers(context),
    ...agentHandlers(context),
    ...findingHandlers(context),
    ...tokenHandlers(context),
    ...keyHandlers(context),
    ...profileHandlers(context),
    ...sessionHandlers(context),
    ...captureHandlers(context),
    ...messageHandlers(context),
    ...presenceHandlers(context),
    ...historyHandlers(context),
    ...writeHandlers(context),
    ...outputHandlers(context),
    ...searchHandlers(context),
    ...diffHandlers(context),
    ...connectionHandlers(context),
    ...workbenchHandlers(context),
  }

  return {
    request: (method, input) =>
      toOutcome(() => {
        if (!isMethod(method)) throw new ScopeError('invalid', 'There is no such request.')
        const handler = handlers[method] as (input: unknown) => unknown
        return handler(validate(requestSchemas[method], input))
      }),
    subscribe: (listener) => events.subscribe(listener),
    wake: () => sessions.wake(),
    show: (later) =>
      void perform(later).then(
        (opened) => opened && emit({ type: 'show', of: opened.capture }),
        (error: unknown) => emit({ type: 'failure', message: toErrorData(error).message }),
      ),
    command: (id) => emit({ type: 'command', id }),
    recordings: () => [
      ...sessions.list().flatMap(({ profile, name }) => (profile === DEMO_PROFILE_ID ? [] : name)),
      ...(webhooks.status?.url ? ['webhooks'] : []),
    ],
    close: () => recovered.then(close),
  }
}
