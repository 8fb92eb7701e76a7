import { CircleAlert, CircleSlash, Lock } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { needsKey, type MessageDetail, type PayloadType, type PayloadView } from '../../../shared/records.ts'
import { formatBytes } from '../../../shared/text.ts'
import { CopyButton } from '../../ui/CopyButton.tsx'
import { bytesOf } from '../../ui/data/hex.ts'
import { HexView } from '../../ui/data/HexView.tsx'
import { JsonTree } from '../../ui/data/JsonTree.tsx'
import { TextView } from '../../ui/data/TextView.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { UnlockButton } from '../keys/UnlockButton.tsx'
import { fieldActions } from './field-actions.ts'
import { UNVERIFIED } from './labels.ts'

type Mode = 'tree' | 'text' | 'hex' | 'base64'

export const TYPE_NAMES: Record<PayloadType, string> = { json: 'JSON', text: 'Text', binary: 'Bytes', none: 'No data' }

function holdsJson({ type, text }: PayloadView): boolean {
  if (type !== 'text' || !/^\s*[[{]/.test(text)) return type === 'json'
  try {
    return Boolean(JSON.parse(text))
  } catch {
    return false
  }
}

/** The ways to show a payload, its natural one first. */
function modesFor(payload: PayloadView): Partial<Record<Mode, string>> {
  if (payload.type === 'binary') return { hex: 'Hex', text: 'Text', base64: 'Base64' }
  return { ...(holdsJson(payload) && { tree: 'Tree' }), text: 'Text', hex: 'Hex' }
}

interface PayloadProps {
  capture: string
  message: MessageDetail
}

function Content({ capture, message, payload, mode }: PayloadProps & { payload: PayloadView; mode: Mode }): ReactNode {
  if (mode === 'tree') {
    // A search sees into JSON, and not into text that only looks like it.
    const actionsFor = payload.type === 'json' ? fieldActions(capture, message.channel, ['data']) : undefined
    return <JsonTree text={payload.text} secretFields={message.secretFields} root={['data']} actionsFor={actionsFor} />
  }
  if (mode === 'hex') return <HexView bytes={bytesOf(payload)} />
  return (
    <TextView
      text={mode === 'text' && payload.type === 'binary' ? new TextDecoder().decode(bytesOf(payload)) : payload.text}
    />
  )
}

export function PayloadPane({ capture, message }: PayloadProps): ReactNode {
  const [chosen, setChosen] = useState<Partial<Record<PayloadType, Mode>>>({})
  const { payload, error } = message
  if (error && needsKey(error)) {
    return (
      <Empty icon={Lock} tone="warn" title="This message is locked" text={error.message}>
        <UnlockButton channel={message.channel} primary />
      </Empty>
    )
  }
  if (error)
    return (
      <Empty
        icon={CircleAlert}
        tone="bad"
        title="This message cannot be decoded"
        text={`${error.message} Decoding shows how far it got.`}
      />
    )
  if (!payload || payload.type === 'none')
    return <Empty icon={CircleSlash} title="No payload" text="This message has only an envelope." />

  const modes = modesFor(payload)
  const offered = Object.keys(modes) as Mode[]
  const mode = offered.find((option) => option === chosen[payload.type]) ?? offered[0] ?? 'text'
  return (
    <>
      {message.unverified && <Notice tone="warn">{UNVERIFIED}</Notice>}
      {message.fragments && (
        <Notice>{`This is ${message.fragments} fragments that were encrypted one by one and then joined. An Ably SDK shows junk between them.`}</Notice>
      )}
      <div className="bar sub-bar">
        <Segmented
          label="Show as"
          options={modes}
          value={mode}
          onChange={(next) => setChosen({ ...chosen, [payload.type]: next })}
        />
        <span className="spacer" />
        <span className="muted clip">
          {TYPE_NAMES[payload.type]} · {formatBytes(payload.size)}
        </span>
        <CopyButton
          label={payload.type === 'binary' ? 'Copy the payload as base64' : 'Copy the payload'}
          text={payload.text}
        />
      </div>
      <ScrollArea label="Payload">
        <Content key={message.id} payload={payload} mode={mode} capture={capture} message={message} />
      </ScrollArea>
    </>
  )
}
