import { Download, Repeat, Share } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../../ui/Button.tsx'
import { Menu, MenuItem } from '../../ui/Menu.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { exportSlice, type Chosen } from './ExportDialog.tsx'
import { replaySlice } from './ReplayDialog.tsx'

/** `choices` are the parts of the list that can be taken: what is selected, if anything is, and the whole. */
export function OutputMenu({ choices }: { choices: Chosen[] }): ReactNode {
  return (
    <Menu
      trigger={
        <Button variant="quiet" icon={Share}>
          Export
        </Button>
      }
    >
      {choices.map((chosen) => (
        <MenuItem key={chosen.description} icon={Download} onSelect={() => attempt(exportSlice(chosen))}>
          Export {chosen.description}…
        </MenuItem>
      ))}
      {choices.map((chosen) => (
        <MenuItem key={chosen.description} icon={Repeat} onSelect={() => attempt(replaySlice(chosen))}>
          Replay {chosen.description}…
        </MenuItem>
      ))}
    </Menu>
  )
}
