export const VIEW_NAMES = [
  'Channels',
  'Connection',
  'Findings',
  'Workbench',
  'App',
  'Captures',
  'Keys',
  'Profiles',
] as const
export type View = (typeof VIEW_NAMES)[number]

/** What a native menu or a key can ask the page to do. */
export type CommandId = View | 'palette' | 'shortcuts' | 'open' | 'new-profile' | 'demo' | 'utc' | 'search' | 'attach'

/** `Mod` is Command on a Mac, and Control elsewhere. */
export const SHORTCUTS: Partial<Record<CommandId, string>> = {
  palette: 'Mod+K',
  search: 'Mod+F',
  attach: 'Mod+E',
  open: 'Mod+O',
  shortcuts: 'Mod+/',
  ...Object.fromEntries(VIEW_NAMES.map((view, index) => [view, `Alt+${index + 1}`])),
}
