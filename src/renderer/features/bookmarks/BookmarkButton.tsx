import { Bookmark, BookmarkCheck } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { request } from '../../bridge/api.ts'
import { Button, IconButton } from '../../ui/Button.tsx'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { attempt } from '../../ui/Toasts.tsx'

interface Bookmarkable {
  capture: string
  id: number
  /** Undefined when it has no bookmark. */
  note: string | undefined
}

function BookmarkDialog({
  controls,
  capture,
  id,
  note: given,
}: Bookmarkable & { controls: DialogControls }): ReactNode {
  const [note, setNote] = useState(given ?? '')
  return (
    <FormDialog
      controls={controls}
      title="Bookmark"
      text="The note is saved in the capture, in the clear, and goes wherever the file does."
      action="Save"
      onSubmit={() => request('bookmarks.set', { capture, id, note })}
    >
      <TextField label="Note" placeholder="optional" maxLength={2000} spellCheck value={note} onChange={setNote} />
    </FormDialog>
  )
}

export function BookmarkButton(props: Bookmarkable): ReactNode {
  const marked = props.note !== undefined
  return (
    <IconButton
      icon={marked ? BookmarkCheck : Bookmark}
      label={marked ? 'Edit the bookmark…' : 'Bookmark…'}
      onClick={() => attempt(showDialog((controls) => <BookmarkDialog controls={controls} {...props} />))}
    />
  )
}

export function BookmarkNote({ capture, id, note }: Bookmarkable): ReactNode {
  if (note === undefined) return null
  const remove = (
    <Button
      variant="quiet"
      aria-label="Remove the bookmark"
      onClick={() => attempt(request('bookmarks.set', { capture, id, note: null }))}
    >
      Remove
    </Button>
  )
  return (
    <Notice tone="accent" icon={Bookmark} action={remove}>
      <span>{note || 'Bookmarked'}</span>
    </Notice>
  )
}
