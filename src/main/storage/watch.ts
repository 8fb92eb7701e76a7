import { mkdirSync, watch } from 'node:fs'

/** Tells of files in `folder` that change, as when the command line adds a key while the console is open. */
export function watchFolder(folder: string, onChange: (name: string) => void): () => void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 })
    const watcher = watch(folder, { persistent: false }, (_event, name) => name && onChange(name))
    watcher.on('error', () => watcher.close())
    return () => watcher.close()
  } catch {
    // Some file systems cannot be watched. The console works there too, and reports the folder's faults on use.
    return () => {}
  }
}
