import { Command as Menu } from 'cmdk'
import { useEffect, useRef, type ReactNode } from 'react'
import { escapeControls } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { connectProfile } from '../profiles/actions.tsx'
import { showScope, useNavigation } from '../shell/navigation.ts'
import type { Command } from './commands.ts'
import { Keys } from './ShortcutSheet.tsx'
import './commands.css'

const LISTED_CHANNELS = 300

/** Every word must be there, which ranks more plainly than letters picked from anywhere. */
function score(_value: string, search: string, [title = '', detail = ''] = [] as string[]): number {
  const [text, wanted] = [`${title} ${detail}`.toLowerCase(), search.trim().toLowerCase()]
  if (!wanted.split(/\s+/).every((word) => text.includes(word))) return 0
  return text.startsWith(wanted) ? 1 : title.toLowerCase().includes(wanted) ? 0.7 : 0.3
}

interface PaletteProps {
  controls: DialogControls<Command>
  commands: Command[]
  onScreen: Command[]
}

export function Palette({ controls, commands, onScreen }: PaletteProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null)
  const id = useNavigation((state) => state.capture)
  const channels = useApi('captures.summary', { id: id ?? '' }, { enabled: id !== undefined }).data?.channels ?? []
  const profiles = useApi('profiles.list', {}).data ?? []
  useEffect(() => void (dialog.current?.open || dialog.current?.showModal()), [])
  const groups: Record<string, Command[]> = {
    Anywhere: [
      ...commands,
      ...profiles.map(({ id: profile, name }) => ({ title: `Connect ${name}`, run: () => connectProfile(profile) })),
    ],
    'On this screen': onScreen,
    Channels: channels
      .slice(0, LISTED_CHANNELS)
      .flatMap(({ channel }) =>
        channel === undefined ? [] : { title: escapeControls(channel), run: () => showScope({ channel }) },
      ),
  }
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- a press on the backdrop closes it
    <dialog
      ref={dialog}
      className="dialog palette"
      aria-label="Commands"
      onClose={controls.cancel}
      onMouseDown={({ target }) => target === dialog.current && controls.cancel()}
    >
      <Menu label="Commands" filter={score} loop>
        <Menu.Input placeholder="Type a command or a channel" />
        <Menu.List>
          <Menu.Empty className="muted">Nothing by that name.</Menu.Empty>
          {Object.entries(groups).map(
            ([heading, members]) =>
              members.length > 0 && (
                <Menu.Group key={heading} heading={heading}>
                  {members.map((command, index) => (
                    <Menu.Item
                      key={index}
                      className="row"
                      value={`${heading} ${index}`}
                      keywords={[command.title, command.detail ?? '']}
                      onSelect={() => controls.done(command)}
                    >
                      <span className="clip">{command.title}</span>
                      <span className="muted clip spacer">{command.detail}</span>
                      <Keys of={command.id} />
                    </Menu.Item>
                  ))}
                </Menu.Group>
              ),
          )}
        </Menu.List>
      </Menu>
    </dialog>
  )
}
