import type * as Ably from 'ably'
import type { DemoChannel } from './channels.ts'

/** The shop's services and devices. Each has a connection of its own, with this as its clientId, up to any slash. */
export const PUBLISHERS = [
  'checkout-api',
  'till-3',
  'payments-api',
  'billing',
  'warehouse',
  'storefront',
  'van-1',
  'van-2',
  'probe-7',
  'till-1',
  'packing-bay/scanner',
  'packing-bay/tablet',
  'goods-in/scanner',
  'support-bot',
  'support-desk',
] as const

export const AGENT_PUBLISHERS = [
  'scripted-agent',
  'scripted-agent-2',
  'scripted-user/phone',
  'scripted-user/laptop',
  'scripted-manager',
] as const

export type Publisher = (typeof PUBLISHERS | typeof AGENT_PUBLISHERS)[number]

/** A call to the SDK. `target` is a message of an earlier post, and stands for the serial that it was given. */
export type Act =
  | { message: Ably.Message }
  | { presence: 'enter' | 'update' | 'leave'; data: object }
  | {
      change: 'appendMessage' | 'updateMessage' | 'deleteMessage'
      target: Ably.Message
      data: string
      why?: string
      extras?: object
    }
  | { annotate: 'publish' | 'delete'; target: Ably.Message; annotation: Ably.OutboundAnnotation }

export type Post = Act & { from: Publisher; channel: DemoChannel | `ai:${string}` }

/** One strand of the story. It publishes, waits some milliseconds, or starts another strand beside itself. */
export type Script<Result = void> = Generator<Post | { wait: number } | { start: Script }, Result, void>

/** A post, and when it is due in milliseconds from the beginning. */
export type Cue = Post & { at: number }

/** Runs `scripts` side by side on an imaginary clock, and yields their posts in order of time. */
export function* interleave(scripts: Script[]): Generator<Cue, void, void> {
  const waiting = scripts.map((script) => ({ script, at: 0 }))
  for (let strand = waiting.shift(); strand; strand = waiting.shift()) {
    const { script, at } = strand
    const { done, value: step } = script.next()
    if (done) continue
    if ('wait' in step) strand.at += step.wait
    else if ('start' in step) waiting.push({ script: step.start, at })
    else yield { ...step, at }
    waiting.push(strand)
    waiting.sort((a, b) => a.at - b.at)
  }
}
