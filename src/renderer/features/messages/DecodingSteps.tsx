import { ArrowDown, Check, Minus, X, type LucideIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import type { DecodingStep, MessageDetail, PayloadView } from '../../../shared/records.ts'
import { escapeControls, formatBytes } from '../../../shared/text.ts'
import type { Tone } from '../../ui/Badge.tsx'
import { CopyButton } from '../../ui/CopyButton.tsx'
import { bytesOf, hexOf } from '../../ui/data/hex.ts'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Sentence } from '../../ui/Sentence.tsx'
import { TYPE_NAMES } from './PayloadPane.tsx'

const EXCERPT_CHARS = 120
const EXCERPT_BYTES = 32

function excerptOf(result: PayloadView): string {
  if (result.type === 'binary')
    return hexOf(bytesOf(result).subarray(0, EXCERPT_BYTES)) + (result.size > EXCERPT_BYTES ? ' …' : '')
  return escapeControls(result.text.slice(0, EXCERPT_CHARS)) + (result.text.length > EXCERPT_CHARS ? '…' : '')
}

interface StepProps {
  icon: LucideIcon
  tone: Tone
  title: string
  note?: string | undefined
  result?: PayloadView | undefined
}

function Step({ icon: Icon, tone, title, note, result }: StepProps): ReactNode {
  return (
    <li className="step" data-tone={tone}>
      <Icon />
      <div className="row">
        <strong className="mono clip">{escapeControls(title)}</strong>
        <span className="spacer" />
        {result && result.type !== 'none' && (
          <>
            <span className="muted figure">
              {TYPE_NAMES[result.type]} · {formatBytes(result.size)}
            </span>
            <CopyButton label={result.type === 'binary' ? 'Copy as base64' : 'Copy'} text={result.text} />
          </>
        )}
      </div>
      {note && (
        <p className="muted">
          <Sentence>{note}</Sentence>
        </p>
      )}
      {result && result.size > 0 && <pre>{excerptOf(result)}</pre>}
    </li>
  )
}

function lookOf(
  { result, failed, key }: DecodingStep,
  message: MessageDetail,
): Pick<StepProps, 'icon' | 'tone' | 'note'> {
  if (result) return { icon: Check, tone: 'ok', note: key && `Decrypted with \`${key}\`.` }
  return failed
    ? { icon: X, tone: 'bad', note: message.error?.message }
    : { icon: Minus, tone: 'idle', note: 'Not reached.' }
}

/** The encoding chain, undone from right to left. */
export function DecodingSteps({ message }: { message: MessageDetail }): ReactNode {
  return (
    <ScrollArea label="Decoding">
      <ol className="steps">
        <Step
          icon={ArrowDown}
          tone="accent"
          title="on the wire"
          note={message.steps.length === 0 ? 'There is no encoding to undo.' : undefined}
          result={message.wireData}
        />
        {message.steps.map((step, index) => (
          <Step key={index} title={step.step} result={step.result} {...lookOf(step, message)} />
        ))}
      </ol>
    </ScrollArea>
  )
}
