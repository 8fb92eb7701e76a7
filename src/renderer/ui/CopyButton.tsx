import { Check, Copy } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { copyText } from '../bridge/api.ts'
import { IconButton } from './Button.tsx'
import { attempt } from './Toasts.tsx'

const CONFIRM_MS = 1500

export function CopyButton({ label, text }: { label: string; text: string }): ReactNode {
  const [copied, setCopied] = useState(false)
  async function copy(): Promise<void> {
    await copyText(text)
    setCopied(true)
    setTimeout(() => setCopied(false), CONFIRM_MS)
  }
  return <IconButton icon={copied ? Check : Copy} label={copied ? 'Copied' : label} onClick={() => attempt(copy())} />
}
