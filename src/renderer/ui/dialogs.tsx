import { Fragment, type ReactNode } from 'react'
import { create } from 'zustand'

/** The operator closed a dialog, so what waited on it stops, with nothing to report. */
export class Cancelled extends Error {}

export interface DialogControls<Result = void> {
  done(result: Result): void
  cancel(): void
}

const useDialogs = create<{ id: number; content: ReactNode; cancel(): void }[]>(() => [])
let lastId = 0

/** Shows a dialog above any that is open. Rejects with `Cancelled` if it is closed without a result. */
export async function showDialog<Result = void>(
  render: (controls: DialogControls<Result>) => ReactNode,
): Promise<Result> {
  const id = ++lastId
  const opener = document.activeElement
  try {
    return await new Promise<Result>((done, reject) => {
      const cancel = (): void => reject(new Cancelled())
      const content = render({ done, cancel })
      useDialogs.setState((open) => [...open, { id, content, cancel }], true)
    })
  } finally {
    useDialogs.setState((open) => open.filter((dialog) => dialog.id !== id), true)
    // The opener can take the focus only once the dialog has left the page.
    if (opener instanceof HTMLElement) setTimeout(() => document.activeElement === document.body && opener.focus())
  }
}

export const closeDialogs = (): void => useDialogs.getState().forEach(({ cancel }) => cancel())

export function Dialogs(): ReactNode {
  return useDialogs().map(({ id, content }) => <Fragment key={id}>{content}</Fragment>)
}
