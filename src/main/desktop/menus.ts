import { Menu, type BrowserWindow, type MenuItemConstructorOptions } from 'electron'
import type { RecentCapture } from '../../shared/captures.ts'
import { SHORTCUTS, VIEW_NAMES, type CommandId } from '../../shared/commands.ts'
import type { Console } from '../api/console.ts'

const isMac = process.platform === 'darwin'
const RULE = { type: 'separator' } as const

function template(api: Console, window: BrowserWindow, recent: RecentCapture[]): MenuItemConstructorOptions[] {
  // The page listens for its shortcuts itself, as it must in a browser. Here they are only shown.
  const command = (id: CommandId, label: string): MenuItemConstructorOptions => ({
    label,
    accelerator: SHORTCUTS[id]?.replace('Mod', 'CmdOrCtrl'),
    registerAccelerator: false,
    click: (_item, _window, { triggeredByAccelerator }) => triggeredByAccelerator || api.command(id),
  })
  // Through the window, which asks first if something is being recorded.
  const quit = { label: 'Quit Channelscope', accelerator: 'CmdOrCtrl+Q', click: () => window.close() }
  const recentItems = recent.map(({ label, path }) => ({
    label: label.replaceAll('&', '&&'),
    click: () => api.show({ file: path }),
  }))
  const appMenu: MenuItemConstructorOptions = {
    label: 'Channelscope',
    submenu: [
      { role: 'about' },
      RULE,
      { role: 'services' },
      RULE,
      { role: 'hide' },
      { role: 'hideOthers' },
      { role: 'unhide' },
      RULE,
      quit,
    ],
  }
  return [
    ...(isMac ? [appMenu] : []),
    {
      label: 'File',
      submenu: [
        command('new-profile', 'New Profile…'),
        command('demo', 'Try the Demo'),
        RULE,
        command('open', 'Open…'),
        { label: 'Open Recent', enabled: recent.length > 0, submenu: recentItems },
        ...(isMac ? [] : [RULE, quit]),
      ],
    },
    { role: 'editMenu' },
    {
      label: 'View',
      submenu: [
        command('palette', 'Command Palette…'),
        RULE,
        ...VIEW_NAMES.map((view) => command(view, view)),
        RULE,
        command('utc', 'Switch Between Local Time and UTC'),
        RULE,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    { role: 'help', submenu: [command('shortcuts', 'Keyboard Shortcuts')] },
  ]
}

export function installMenus(api: Console, window: BrowserWindow): void {
  let shown: string | undefined
  async function rebuild(): Promise<void> {
    const outcome = await api.request('captures.recent', {})
    const recent = outcome.ok ? (outcome.value as RecentCapture[]) : []
    // Setting a menu closes one that is open.
    if (shown !== (shown = JSON.stringify(recent)))
      Menu.setApplicationMenu(Menu.buildFromTemplate(template(api, window, recent)))
  }
  Menu.setApplicationMenu(Menu.buildFromTemplate(template(api, window, [])))
  window.on(
    'closed',
    api.subscribe(({ type }) => type === 'captures' && void rebuild()),
  )
  void rebuild()
}
