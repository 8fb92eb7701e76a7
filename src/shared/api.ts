import { z } from 'zod'
import {
  FRAME_KINDS,
  type CaptureSummary,
  type FrameRow,
  type ImportResult,
  type LatencySample,
  type Page,
  type StateRow,
  type TransitionCount,
  type UnreadableCapture,
} from './captures.ts'
import { channelNameSchema, rewindSchema, scopeSchema } from './channels.ts'
import type { Outcome } from './errors.ts'
import { channelPatternsSchema, keyBitsSchema, nameSchema, type KeyInfo, type SecretStoreStatus } from './keys.ts'
import { MAX_PAGE_ROWS, MAX_REQUEST_BYTES } from './limits.ts'
import { profileDraftSchema, type Profile } from './profiles.ts'
import type { MessageDetail, MessageRow } from './records.ts'
import type { SessionStatus } from './sessions.ts'

const id = z.string().min(1).max(512)
const path = z.string().trim().min(1, 'a path is needed').max(4096)
const secret = z.string().min(1, 'it is empty').max(4096)
const content = z.string().max(MAX_REQUEST_BYTES)
const none = z.object({})
const byId = z.object({ id })
const ofProfile = z.object({ profile: id })
const ofEntry = z.object({ capture: id, id: z.int() })
const paged = {
  capture: id,
  from: z.union([z.int().min(0), z.literal('end')]),
  count: z.int().min(0).max(MAX_PAGE_ROWS),
}
/** Without a channel, these are about the connection. */
const machine = { capture: id, channel: z.string().optional() }

/** Every request that a view can make, and its input. */
export const requestSchemas = {
  'app.info': none,
  'app.copy': z.object({ text: content }),

  'keys.list': none,
  'keys.add': z.object({
    kind: z.enum(['api', 'cipher']),
    name: nameSchema,
    secret,
    channels: channelPatternsSchema.default([]),
  }),
  'keys.generate': z.object({
    name: nameSchema,
    bits: keyBitsSchema,
    channels: channelPatternsSchema.default([]),
    copy: z.object({ path: path.optional() }).optional(),
  }),
  'keys.update': z.object({ id, name: nameSchema, channels: channelPatternsSchema.optional() }),
  'keys.remove': byId,
  'keys.unlock': z.object({ passphrase: secret }),
  'keys.retry': none,

  'profiles.list': none,
  'profiles.save': profileDraftSchema,
  'profiles.setReadOnly': z.object({ id, readOnly: z.boolean() }),
  'profiles.remove': byId,

  'sessions.list': none,
  'sessions.connect': ofProfile,
  'sessions.close': ofProfile,
  'sessions.reconnect': ofProfile,
  'sessions.end': ofProfile,
  'channels.attach': z.object({ profile: id, channel: channelNameSchema, rewind: rewindSchema.optional() }),
  'channels.detach': z.object({ profile: id, channel: z.string() }),

  'captures.list': none,
  'captures.summary': byId,
  'captures.open': z.object({ path: path.optional() }),
  'captures.saveAs': z.object({ id, path: path.optional() }),
  'captures.keep': byId,
  'captures.remove': byId,

  'messages.page': z.object({ ...paged, scope: scopeSchema }),
  'messages.detail': ofEntry,
  'states.page': z.object({ ...paged, ...machine }),
  'states.transitions': z.object(machine),
  'frames.page': z.object({ ...paged, ...machine, kinds: z.array(z.enum(FRAME_KINDS)) }),
  'frames.detail': ofEntry,
  'latency.recent': z.object({ capture: id }),

  'workbench.read': z.object({ name: z.string().max(256), base64: content }),
  'workbench.encrypt': z.object({
    key: id,
    type: z.enum(['json', 'text', 'binary']),
    payload: content,
    name: z.string().max(1024).optional(),
  }),
} as const

export interface Results {
  'app.info': {
    version: string
    host: 'desktop' | 'browser'
    home: string
    initial?: { capture: string; problemCount: number }
  }
  'app.copy': void

  'keys.list': { keys: KeyInfo[]; status: SecretStoreStatus; unreadable: { name: string; reason: string }[] }
  'keys.add': KeyInfo
  /** Null when the operator cancels the choice of a file. */
  'keys.generate': KeyInfo | null
  'keys.update': KeyInfo
  'keys.remove': void
  'keys.unlock': void
  'keys.retry': void

  'profiles.list': Profile[]
  'profiles.save': Profile
  'profiles.setReadOnly': void
  'profiles.remove': void

  'sessions.list': SessionStatus[]
  'sessions.connect': SessionStatus
  'sessions.close': void
  'sessions.reconnect': void
  'sessions.end': void
  'channels.attach': void
  'channels.detach': void

  'captures.list': { captures: CaptureSummary[]; unreadable: UnreadableCapture[] }
  'captures.summary': CaptureSummary
  'captures.open': { capture: string; problemCount: number } | null
  'captures.saveAs': { path: string } | null
  'captures.keep': { capture: string }
  'captures.remove': void

  'messages.page': Page<MessageRow>
  'messages.detail': MessageDetail
  'states.page': Page<StateRow>
  'states.transitions': { transitions: TransitionCount[]; last?: StateRow }
  'frames.page': Page<FrameRow>
  'frames.detail': { json: string }
  'latency.recent': LatencySample[]

  'workbench.read': ImportResult
  'workbench.encrypt': { wireMessage: string }
}

export type Method = keyof typeof requestSchemas
export type Input<M extends Method> = z.input<(typeof requestSchemas)[M]>
export type ValidInput<M extends Method> = z.output<(typeof requestSchemas)[M]>

/** Events say what changed, never the change itself: a view asks again for the part it shows. */
export type ApiEvent =
  | { type: 'keys' }
  | { type: 'profiles' }
  | { type: 'sessions' }
  | { type: 'captures' }
  | { type: 'grew'; capture: string }

/** What a host gives the renderer. */
export interface Bridge {
  request(method: string, input: unknown): Promise<Outcome<unknown>>
  subscribe(listener: (event: ApiEvent) => void): () => void
}
