import { useEffect, useId, useRef, useState, type ReactNode, type SyntheticEvent } from 'react'
import { messageOf } from '../../shared/errors.ts'
import { Button } from './Button.tsx'
import { Cancelled, showDialog, type DialogControls } from './dialogs.tsx'
import { Notice } from './Notice.tsx'
import { Sentence } from './Sentence.tsx'
import './forms.css'

interface FormDialogProps<Result> {
  controls: DialogControls<Result>
  title: string
  text?: string | undefined
  action: string
  danger?: boolean | undefined
  wide?: boolean
  /** For a dialog that shows its own result, and can be used again. */
  staysOpen?: boolean
  /** If this fails the dialog stays, with the reason and all that was typed. */
  onSubmit(): Result | Promise<Result>
  children?: ReactNode
}

export function FormDialog<Result>({
  controls,
  title,
  text,
  action,
  danger,
  wide,
  staysOpen,
  onSubmit,
  children,
}: FormDialogProps<Result>): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null)
  const titleId = useId()
  const [busy, setBusy] = useState(false)
  const [error, setError] = useState<string>()

  useEffect(() => {
    if (dialog.current?.open) return
    dialog.current?.showModal()
    dialog.current?.querySelector<HTMLElement>('[data-first]')?.focus()
  }, [])

  async function submit(event: SyntheticEvent): Promise<void> {
    event.preventDefault()
    if (busy) return
    setBusy(true)
    setError(undefined)
    try {
      const result = await onSubmit()
      if (!staysOpen) controls.done(result)
    } catch (failure) {
      if (!(failure instanceof Cancelled)) setError(messageOf(failure))
    }
    setBusy(false)
  }

  return (
    <dialog
      ref={dialog}
      className={wide ? 'dialog wide' : 'dialog'}
      aria-labelledby={titleId}
      onClose={controls.cancel}
    >
      <form onSubmit={(event) => void submit(event)}>
        <header>
          <h2 id={titleId}>{title}</h2>
          {text && (
            <p>
              <Sentence>{text}</Sentence>
            </p>
          )}
        </header>
        {children}
        {error && <Notice tone="bad">{error}</Notice>}
        <footer className="row">
          <Button onClick={controls.cancel}>{staysOpen ? 'Close' : 'Cancel'}</Button>
          <Button type="submit" variant={danger ? 'danger' : 'primary'} aria-busy={busy}>
            {busy ? `${action}…` : action}
          </Button>
        </footer>
      </form>
    </dialog>
  )
}

/** Asks before doing `onSubmit`. */
export function confirm<Result>(question: Omit<FormDialogProps<Result>, 'controls'>): Promise<Result> {
  return showDialog<Result>((controls) => <FormDialog controls={controls} {...question} />)
}
