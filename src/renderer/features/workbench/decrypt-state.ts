import { create } from 'zustand'
import type { Opened } from '../../../shared/captures.ts'
import { messageOf } from '../../../shared/errors.ts'
import { MAX_UPLOAD_BYTES } from '../../../shared/limits.ts'
import { formatBytes } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { base64Of } from '../../ui/base64-of.ts'
import { goTo } from '../shell/navigation.ts'

const TYPING_PAUSE_MS = 250
const TOO_LARGE = `The Workbench takes up to ${formatBytes(MAX_UPLOAD_BYTES)}. Open a larger file from Captures.`

export type Reading =
  { state: 'empty' | 'reading' } | { state: 'read'; result: Opened } | { state: 'failed'; error: string }

interface DecryptState {
  tab: string
  text: string
  fileName?: string | undefined
  reading: Reading
}

/** Kept outside the view, so that a trip to Keys loses nothing. */
export const useDecrypt = create<DecryptState>(() => ({ tab: 'Decrypt', text: '', reading: { state: 'empty' } }))

export function showTool(tab: string): void {
  useDecrypt.setState({ tab })
  goTo('Workbench')
}

async function read(name: string, source: Blob, pending: Reading, sample = false): Promise<void> {
  const isLatest = (): boolean => useDecrypt.getState().reading === pending
  if (!isLatest()) return
  let reading: Reading
  try {
    if (source.size > MAX_UPLOAD_BYTES) throw new Error(TOO_LARGE)
    reading = {
      state: 'read',
      result: await request('workbench.read', { name, base64: await base64Of(source), sample }),
    }
  } catch (error) {
    reading = { state: 'failed', error: messageOf(error) }
  }
  if (isLatest()) useDecrypt.setState({ reading })
}

export function readText(text: string, { sample = false } = {}): void {
  const reading: Reading = { state: text.trim() === '' ? 'empty' : 'reading' }
  useDecrypt.setState({ text, fileName: undefined, reading })
  if (reading.state === 'reading')
    setTimeout(() => void read('pasted text', new Blob([text]), reading, sample), TYPING_PAUSE_MS)
}

export function readFile(file: File, { sample = false } = {}): void {
  const reading: Reading = { state: 'reading' }
  useDecrypt.setState({ tab: 'Decrypt', text: '', fileName: file.name, reading })
  void read(file.name, file, reading, sample)
}
