import type { ReactNode } from 'react'
import { escapeControls } from '../../../shared/text.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { toggleLock } from '../profiles/actions.tsx'
import type { OfApp } from './app-state.ts'

/** Opens a dialog that changes an app, asking to unlock its profile first. */
export async function showChangeDialog({ app }: OfApp, render: (controls: DialogControls) => ReactNode): Promise<void> {
  if (!app.profile)
    throw new Error(
      `A change needs an unlocked profile of ${escapeControls(app.name)}. Make one from any of its API keys first.`,
    )
  if (app.profile.readOnly) await toggleLock(app.profile)
  await showDialog(render)
}

/** Every change says which app it is for, where the operator confirms it. */
export const inApp = ({ app }: OfApp): string =>
  `This changes the app \`${escapeControls(app.name)}\` (${escapeControls(app.id)}) at once.`
