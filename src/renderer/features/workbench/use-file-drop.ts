import { useEffect, useState } from 'react'
import { MAX_UPLOAD_BYTES } from '../../../shared/limits.ts'
import { request } from '../../bridge/api.ts'
import { base64Of } from '../../ui/base64-of.ts'
import { attempt, toast } from '../../ui/Toasts.tsx'
import { goTo, showCapture } from '../shell/navigation.ts'
import { readFile } from './decrypt-state.ts'

const SQLITE_HEADER = 'SQLite format 3'

/** A capture, or a file too large to hand over, is opened where it lies if the host can. Any other goes to the Workbench. */
async function openDropped(file: File): Promise<void> {
  const isCapture = (await file.slice(0, SQLITE_HEADER.length).text()) === SQLITE_HEADER
  if ((isCapture || file.size > MAX_UPLOAD_BYTES) && window.channelscope?.openDropped?.(file)) return
  if (isCapture && file.size <= MAX_UPLOAD_BYTES) {
    showCapture((await request('captures.add', { base64: await base64Of(file) })).capture)
    return toast('ok', 'A copy is kept under Captures.')
  }
  readFile(file)
  goTo('Workbench')
}

/** Opens a file that is dropped anywhere in the window. Gives whether one is over it now. */
export function useFileDrop(): boolean {
  const [hovering, setHovering] = useState(false)
  useEffect(() => {
    const stop = new AbortController()
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes('Files')) return
      // Left alone, a browser would leave the console to show the file.
      event.preventDefault()
      const open = !document.querySelector('dialog[open]')
      setHovering(open && event.type === 'dragover')
      const [file] = event.dataTransfer.files
      if (!open || event.type !== 'drop' || !file) return
      attempt(openDropped(file))
    }
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      window.addEventListener(type, onDrag, { signal: stop.signal })
    return () => stop.abort()
  }, [])
  return hovering
}
