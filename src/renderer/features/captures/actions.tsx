import type { CaptureSummary } from '../../../shared/captures.ts'
import { request } from '../../bridge/api.ts'
import { confirm } from '../../ui/FormDialog.tsx'
import { withPath } from '../../ui/PathDialog.tsx'
import { toast } from '../../ui/Toasts.tsx'
import { forgetCapture, showCapture } from '../shell/navigation.ts'

export async function openFile(): Promise<void> {
  const opened = await withPath({ title: 'Open a file', action: 'Open' }, (path) => request('captures.open', { path }))
  if (opened) showCapture(opened.capture)
}

export const openRecent = async (path: string): Promise<void> =>
  showCapture((await request('captures.openRecent', { path })).capture)

export async function saveCaptureAs({ id, place }: Pick<CaptureSummary, 'id' | 'place'>): Promise<void> {
  const question = {
    title: 'Save a copy of the capture',
    action: 'Save',
    suggestion: `~/${place === 'library' ? id : 'capture.channelscope'}`,
  }
  const saved = await withPath(question, (path) => request('captures.saveAs', { id, path }))
  if (saved) toast('ok', `Saved to \`${saved.path}\`. Encrypted payloads stay encrypted.`)
}

export async function keepCapture(id: string): Promise<void> {
  showCapture((await request('captures.keep', { id })).capture)
  toast('ok', 'Kept under Captures. Encrypted payloads stay encrypted.')
}

export async function closeCapture(id: string): Promise<void> {
  await request('captures.remove', { id })
  forgetCapture(id)
}

export function deleteCapture(id: string, description: string): Promise<void> {
  return confirm({
    title: 'Delete this capture?',
    text: `${description} is deleted from the disk. This cannot be undone.`,
    action: 'Delete capture',
    danger: true,
    onSubmit: () => closeCapture(id),
  })
}
