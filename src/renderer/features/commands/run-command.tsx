import type { CommandId } from '../../../shared/commands.ts'
import { subscribe } from '../../bridge/api.ts'
import { showDialog } from '../../ui/dialogs.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { commandForKey, COMMANDS, type Command } from './commands.ts'
import { Palette } from './Palette.tsx'
import { screenCommands } from './screen-commands.ts'
import { ShortcutSheet } from './ShortcutSheet.tsx'

async function showPalette(): Promise<void> {
  const onScreen = screenCommands()
  const commands = ALL.filter(({ id }) => id !== 'palette')
  const { run } = await showDialog<Command>((controls) => (
    <Palette controls={controls} commands={commands} onScreen={onScreen} />
  ))
  // The page behind can take the focus only once the palette has left it.
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))
  await run()
}

const ALL: Command[] = [
  { id: 'palette', title: 'Command palette', run: showPalette },
  ...COMMANDS,
  {
    id: 'shortcuts',
    title: 'Keyboard shortcuts',
    run: () => showDialog((controls) => <ShortcutSheet controls={controls} commands={ALL} />),
  },
]

export function runCommand(wanted: CommandId): void {
  if (!document.querySelector('dialog[open]')) attempt(Promise.resolve().then(ALL.find(({ id }) => id === wanted)?.run))
}

/** From the keyboard, and from the native menus. */
export function listenForCommands(): void {
  subscribe((event) => event.type === 'command' && runCommand(event.id))
  window.addEventListener('keydown', (event) => {
    const id = commandForKey(event)
    if (!id || document.querySelector('dialog[open]')) return
    event.preventDefault()
    runCommand(id)
  })
}
