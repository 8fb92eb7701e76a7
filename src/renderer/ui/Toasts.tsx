import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { create } from 'zustand'
import { messageOf } from '../../shared/errors.ts'
import type { Tone } from './Badge.tsx'
import { IconButton } from './Button.tsx'
import { Cancelled } from './dialogs.tsx'
import { Notice } from './Notice.tsx'

const SHOWN_MS = 5000
const MAX_TOASTS = 4

interface Toast {
  tone: Tone
  text: string
}

const useToasts = create<Toast[]>(() => [])

const dismiss = (toast: Toast): void => useToasts.setState((toasts) => toasts.filter((other) => other !== toast), true)

/** Good news goes by itself; anything else waits to be read. */
export function toast(tone: Tone, text: string): void {
  const added = { tone, text }
  useToasts.setState((toasts) => [...toasts.filter((other) => other.text !== text), added].slice(-MAX_TOASTS), true)
  if (tone === 'ok') setTimeout(() => dismiss(added), SHOWN_MS)
}

/** For work started by a click, which has nowhere else to show its failure. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => error instanceof Cancelled || toast('bad', messageOf(error)))
}

export function Toasts(): ReactNode {
  return (
    <div className="toasts">
      {useToasts().map((shown) => (
        <Notice
          key={shown.text}
          tone={shown.tone}
          action={<IconButton icon={X} label="Dismiss" onClick={() => dismiss(shown)} />}
        >
          {shown.text}
        </Notice>
      ))}
    </div>
  )
}
