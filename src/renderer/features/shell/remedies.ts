import { closeDialogs } from '../../ui/dialogs.tsx'
import { showAppTab } from '../app/app-state.ts'
import { showTool } from '../workbench/decrypt-state.ts'

const remedy = (label: string, show: () => void): { label: string; go(): void } => ({
  label,
  go() {
    closeDialogs()
    show()
  },
})

/** Where in the console an Ably error can be mended, by its code. */
export const REMEDIES = {
  40144: remedy('Inspect a token', () => showTool('Tokens')),
  40160: remedy('Check a token', () => showTool('Tokens')),
  93002: remedy('Open the channel rules', () => showAppTab('Channel rules')),
}
