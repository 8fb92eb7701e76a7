import { useEffect, useRef, type ReactNode } from 'react'
import type { CommandId } from '../../../shared/commands.ts'
import { Button } from '../../ui/Button.tsx'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { keysOf, type Command } from './commands.ts'
import './commands.css'

const IN_PLACE = {
  'Move in a list or tree': ['↑', '↓', 'Home', 'End'],
  'Extend a selection': ['Shift', '↑', '↓'],
  'Fold or unfold a branch': ['←', '→'],
  "Open a field's menu": ['Shift', 'F10'],
  'Close a dialog or menu': ['Esc'],
}

export function Keys({ of, keys = keysOf(of) }: { of?: CommandId | undefined; keys?: string[] }): ReactNode {
  return (
    <span className="keys">
      {keys.map((key) => (
        <kbd key={key}>{key}</kbd>
      ))}
    </span>
  )
}

export function ShortcutSheet({ controls, commands }: { controls: DialogControls; commands: Command[] }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => void (dialog.current?.open || dialog.current?.showModal()), [])
  const rows = [...commands.map(({ id, title }) => [title, keysOf(id)] as const), ...Object.entries(IN_PLACE)].filter(
    ([, keys]) => keys.length > 0,
  )
  return (
    <dialog ref={dialog} className="dialog sheet" aria-label="Keyboard shortcuts" onClose={controls.cancel}>
      <form method="dialog">
        <h2>Keyboard shortcuts</h2>
        <dl>
          {rows.map(([title, keys]) => (
            <div key={title} className="row">
              <dt className="spacer">{title}</dt>
              <dd>
                <Keys keys={keys} />
              </dd>
            </div>
          ))}
        </dl>
        <footer className="row">
          <Button type="submit">Close</Button>
        </footer>
      </form>
    </dialog>
  )
}
