import { asNumber, asString, isObject } from '../../core/codec/json.ts'
import { messageOf } from '../../shared/errors.ts'
import { Action } from '../../shared/protocol.ts'
import type { Capture } from '../capture/capture-host.ts'
import { bodyOf } from '../capture/entry.ts'
import type { RecoveryStore, SavedSession } from './recovery-store.ts'
import type { Session } from './session.ts'

/** How long Ably keeps a dropped connection's state. */
export const RECOVERY_WINDOW_MS = 120_000
const FRAMES_SEARCHED = 200
const END = Number.MAX_SAFE_INTEGER

/** RTL15b */
const POSITION_ACTIONS: unknown[] = [Action.ATTACHED, Action.MESSAGE, Action.PRESENCE, Action.ANNOTATION]

export interface Recovery {
  /** In the SDK's form. */
  key: string | undefined
  lastTimestamps: Map<string, number | undefined>
}

async function lastSerialOf(capture: Capture, channel: string): Promise<string | undefined> {
  for (const entry of await capture.call(
    'beside',
    { kinds: ['data-frame', 'control-frame'], channel },
    END,
    'before',
    FRAMES_SEARCHED,
  )) {
    const { direction, frame, items } = bodyOf(entry)
    if (direction !== 'in' || !isObject(frame) || !POSITION_ACTIONS.includes(frame.action)) continue
    // A frame without stored items was set aside for a broken delta, and must come again.
    if (frame.action === Action.ATTACHED || items) return asString(frame.channelSerial)
  }
  return undefined
}

/**
 * Each channel's position comes from the capture, not from the SDK. So even after a kill, Ably sends exactly the
 * messages that were not stored.
 */
export async function recoveryFrom(
  capture: Capture,
  saved: SavedSession,
  connectionKey: string | undefined,
): Promise<Recovery> {
  const channelSerials: [string, string][] = []
  const lastTimestamps = new Map<string, number | undefined>()
  for (const { name: channel } of saved.channels) {
    const serial = await lastSerialOf(capture, channel)
    if (serial === undefined) continue
    channelSerials.push([channel, serial])
    const [last] = await capture.call('beside', { kinds: ['message'], channel }, END, 'before', 1)
    lastTimestamps.set(channel, last && asNumber(bodyOf(last).timestamp))
  }
  const key =
    connectionKey &&
    JSON.stringify({ connectionKey, msgSerial: saved.msgSerial, channelSerials: Object.fromEntries(channelSerials) })
  return { key, lastTimestamps }
}

/** Keeps a session's saved state up to date, one write at a time. */
export class RecoveryKeeper {
  readonly #store: RecoveryStore
  #writing: Promise<void> = Promise.resolve()
  #queued = false
  #stopped = false

  constructor(store: RecoveryStore) {
    this.#store = store
  }

  update(session: Session): void {
    if (this.#queued || this.#stopped) return
    this.#queued = true
    this.#writing = this.#writing.then(() => {
      this.#queued = false
      return this.#save(session, process.pid)
    })
  }

  /** With `session`, leaves it saved for the next run. */
  async stop(session?: Session): Promise<void> {
    this.#stopped = true
    await this.#writing
    if (session) await this.#save(session, undefined)
  }

  async #save(session: Session, pid: number | undefined): Promise<void> {
    const { profile, capture } = session.label
    const { connectionKey, msgSerial = 0 }: { connectionKey?: string; msgSerial?: number } = JSON.parse(
      session.connection.client.connection.createRecoveryKey() ?? '{}',
    )
    try {
      // A connection that the operator closed, or that failed, is not to be taken up.
      if (['closing', 'closed', 'failed'].includes(session.connection.state)) await this.#store.forget(profile)
      else await this.#store.save({ profile, capture, pid, msgSerial, channels: session.wanted() }, connectionKey)
      session.recoveryError = undefined
    } catch (error) {
      session.recoveryError = messageOf(error)
    }
  }
}
