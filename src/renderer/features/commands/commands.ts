import { SHORTCUTS, VIEW_NAMES, type CommandId } from '../../../shared/commands.ts'
import { DEMO_PROFILE_ID, type SessionStatus } from '../../../shared/sessions.ts'
import { request } from '../../bridge/api.ts'
import { toggleUtc } from '../../ui/time-zone.ts'
import { addAccessToken } from '../app/AccessTokenDialog.tsx'
import { showAppTab } from '../app/app-state.ts'
import { openFile } from '../captures/actions.tsx'
import { editLimits } from '../captures/LimitsDialog.tsx'
import { attachChannel } from '../channels/AttachDialog.tsx'
import { browseChannels } from '../channels/BrowseDialog.tsx'
import { addKey } from '../keys/AddKeyDialog.tsx'
import { generateKey } from '../keys/key-dialogs.tsx'
import { connectProfile, newProfile } from '../profiles/actions.tsx'
import { compose } from '../publish/Composer.tsx'
import { goTo, useNavigation } from '../shell/navigation.ts'
import { mintToken, revokeTokens } from '../tokens/TokenDialogs.tsx'
import { showTool } from '../workbench/decrypt-state.ts'

export interface Command {
  id?: CommandId
  title: string
  /** Tells it from others of the same title. */
  detail?: string | undefined
  run(): unknown
}

const isMac = navigator.userAgent.includes('Mac')

export const keysOf = (id: CommandId | undefined): string[] =>
  (id &&
    SHORTCUTS[id]
      ?.split('+')
      .map((key) => (key === 'Mod' ? (isMac ? '⌘' : 'Ctrl') : key === 'Alt' && isMac ? '⌥' : key))) ||
  []

export function commandForKey(event: KeyboardEvent): CommandId | undefined {
  const { altKey, code, key, target } = event
  const typing = target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement
  if (key === '?' && !typing) return 'shortcuts'
  // Alt and a digit types a character on some keyboards.
  const digit = altKey && !(typing && !/\d/.test(key)) && /^Digit(\d)$/.exec(code)?.[1]
  const pressed = digit
    ? `Alt+${digit}`
    : (isMac ? event.metaKey : event.ctrlKey) && !altKey && `Mod+${key.toUpperCase()}`
  return (Object.keys(SHORTCUTS) as CommandId[]).find((id) => SHORTCUTS[id] === pressed)
}

async function currentSession(): Promise<SessionStatus> {
  const session = (await request('sessions.list', {})).find(
    ({ capture }) => capture === useNavigation.getState().capture,
  )
  if (session) return session
  throw new Error('Connect a profile first.')
}

const showTab = (tab: string): void => void useNavigation.setState({ view: 'Channels', tab })

function search(): void {
  showTab('Messages')
  setTimeout(() => document.querySelector<HTMLElement>('[data-search]')?.focus())
}

/** What can be asked for from any view. */
export const COMMANDS: Command[] = [
  { id: 'search', title: 'Search the messages', run: search },
  { id: 'attach', title: 'Attach a channel…', run: async () => attachChannel((await currentSession()).profile) },
  { title: 'Browse active channels…', run: async () => browseChannels((await currentSession()).profile) },
  {
    title: 'Publish a message…',
    run: async () => compose(await currentSession(), useNavigation.getState().scope.channel),
  },
  { id: 'open', title: 'Open a capture or file…', run: openFile },
  { id: 'new-profile', title: 'New profile…', run: newProfile },
  { id: 'demo', title: 'Try the demo', run: () => connectProfile(DEMO_PROFILE_ID) },
  { title: 'Add a key…', run: () => addKey() },
  { title: 'Generate a cipher key…', run: generateKey },
  { title: 'Add an access token…', run: addAccessToken },
  { title: 'Mint a token…', run: () => mintToken().then(() => showTool('Tokens')) },
  { title: 'Revoke tokens…', run: () => revokeTokens() },
  { title: 'Limits of recording…', run: editLimits },
  { id: 'utc', title: 'Switch between local time and UTC', run: toggleUtc },
  ...VIEW_NAMES.map((view) => ({ id: view, title: `Go to ${view}`, run: () => goTo(view) })),
  ...['Messages', 'Diff', 'Agents', 'Charts'].map((tab) => ({
    title: `Go to ${tab}`,
    detail: 'Channels',
    run: () => showTab(tab),
  })),
  ...['Decrypt', 'Encrypt', 'Tokens'].map((tab) => ({
    title: `Go to ${tab}`,
    detail: 'Workbench',
    run: () => showTool(tab),
  })),
  ...['API keys', 'Channel rules', 'Integrations', 'Webhooks', 'Statistics'].map((tab) => ({
    title: `Go to ${tab}`,
    detail: 'App',
    run: () => showAppTab(tab),
  })),
]
