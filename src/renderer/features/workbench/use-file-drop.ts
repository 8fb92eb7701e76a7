import { useEffect, useState } from 'react'
import { goTo } from '../shell/navigation.ts'
import { readFile } from './decrypt-state.ts'

/** A file dropped anywhere in the window goes to the Workbench. Gives whether one is over it now. */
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
      readFile(file)
      goTo('Workbench')
    }
    for (const type of ['dragover', 'dragleave', 'drop'] as const)
      window.addEventListener(type, onDrag, { signal: stop.signal })
    return () => stop.abort()
  }, [])
  return hovering
}
