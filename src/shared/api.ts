import { z } from 'zod'
import { recordingSchema, searchSchema, type Recording } from './analysis.ts'
import {
  FRAME_KINDS,
  type CaptureSummary,
  type FrameRow,
  type LatencySample,
  type Opened,
  type Page,
  type RecentCapture,
  type StateRow,
  type TransitionCount,
  type UnreadableCapture,
} from './captures.ts'
import {
  attachOptionsSchema,
  channelNameSchema,
  historyQuerySchema,
  scopeSchema,
  sliceSchema,
  type ActiveChannel,
} from './channels.ts'
import type { CommandId } from './commands.ts'
import type { Outcome } from './errors.ts'
import type { JobStatus } from './jobs.ts'
import {
  channelPatternsSchema,
  derivationSchema,
  keyBitsSchema,
  keyFormatSchema,
  nameSchema,
  type KeyInfo,
  type SecretStoreStatus,
} from './keys.ts'
import { MAX_HISTORY_ROWS } from './limits.ts'
import type { MarkerRow } from './markers.ts'
import type { PresenceView } from './presence.ts'
import { endpointSchema, portSchema, profileDraftSchema, type Profile } from './profiles.ts'
import {
  annotateSchema,
  contentSchema,
  paceSchema,
  presenceChangeSchema,
  publishSchema,
  type Receipt,
} from './publishing.ts'
import type { MessageDetail, MessageRow } from './records.ts'
import { agentRequests, type AgentResults } from './requests/agents.ts'
import { analysisRequests, type AnalysisResults } from './requests/analysis.ts'
import { appRequests, type AppResults } from './requests/app.ts'
import { diagnosisRequests, type DiagnosisResults } from './requests/diagnosis.ts'
import { byId, content, id, none, ofEntry, ofProfile, paged, path, secret } from './requests/fields.ts'
import { FAULTS, type SessionStatus } from './sessions.ts'

/** Without a channel, these are about the connection. */
const machine = { capture: id, channel: z.string().optional() }

/** Every request that a view can make, and its input. */
export const requestSchemas = {
  'app.info': none,
  'app.copy': z.object({ text: content }),
  'app.openLink': z.object({ url: z.string().max(8192) }),

  'keys.list': none,
  'keys.add': z.object({
    kind: z.enum(['api', 'cipher', 'token', 'auth-url']),
    /** An auth URL's Authorization header. */
    authorization: secret.optional(),
    /** The secret is a key file's bytes, in base64. */
    isFile: z.boolean().default(false),
    format: keyFormatSchema.default('auto'),
    /** The secret is a passphrase, to derive the key from. */
    derivation: derivationSchema.optional(),
    name: nameSchema,
    secret,
    channels: channelPatternsSchema.default([]),
  }),
  'keys.addAccessToken': z.object({
    name: nameSchema,
    secret,
    endpoint: endpointSchema.optional(),
    port: portSchema.optional(),
    tls: z.boolean().default(true),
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
  'sessions.renew': ofProfile,
  'sessions.fault': z.object({ fault: z.enum(FAULTS), channel: z.string().optional() }),
  'channels.attach': attachOptionsSchema.extend({ profile: id, channel: channelNameSchema }),
  'channels.browse': z.object({ profile: id, prefix: z.string().max(2048) }),
  'channels.detach': z.object({ profile: id, channel: z.string() }),

  'history.load': historyQuerySchema.extend({ profile: id, limit: z.int().min(1).max(MAX_HISTORY_ROWS) }),
  'history.backfill': z.object({ profile: id, marker: z.int() }),
  'history.loadEarlier': z.object({ profile: id, channel: z.string() }),
  'jobs.list': none,
  'jobs.cancel': byId,

  'write.publish': publishSchema.extend({
    profile: id,
    content: contentSchema.optional(),
    attach: z.boolean().default(false),
  }),
  'write.annotate': annotateSchema.extend({ profile: id, content: contentSchema.optional() }),
  'write.presence': presenceChangeSchema.extend({ profile: id, content: contentSchema.optional() }),

  'captures.list': none,
  'captures.summary': byId,
  'captures.recent': none,
  'captures.openRecent': z.object({ path }),
  'captures.add': z.object({ base64: content }),
  'captures.limits': none,
  'captures.setLimits': recordingSchema,
  'captures.open': z.object({ path: path.optional() }),
  'captures.saveAs': z.object({ id, path: path.optional() }),
  'captures.keep': byId,
  'captures.remove': byId,

  'messages.page': z.object({
    ...paged,
    scope: scopeSchema,
    view: z.enum(['folded', 'wire', 'presence']).default('wire'),
    /** Lists the matching records instead, unfolded. */
    search: searchSchema.optional(),
  }),
  'messages.detail': ofEntry.extend({ folded: z.boolean().default(false) }),
  'messages.related': ofEntry.extend({ ...paged, of: z.enum(['versions', 'annotations']) }),
  'bookmarks.list': z.object({ capture: id }),
  /** A null note takes the bookmark off. */
  'bookmarks.set': ofEntry.extend({ note: z.string().max(2000).nullable() }),
  'presence.members': z.object({ capture: id, channel: z.string(), search: z.string().max(256).default('') }),
  'states.page': z.object({ ...paged, ...machine }),
  'states.transitions': z.object(machine),
  'frames.page': z.object({ ...paged, ...machine, kinds: z.array(z.enum(FRAME_KINDS)) }),
  'frames.detail': ofEntry,
  'latency.recent': z.object({ capture: id }),

  ...analysisRequests,
  ...agentRequests,
  ...appRequests,
  ...diagnosisRequests,

  'output.export': z.object({
    capture: id,
    slice: sliceSchema,
    format: z.enum(['jsonl', 'csv', 'capture']),
    /** The operator has accepted that decrypted text goes to disk. */
    warned: z.boolean().default(false),
    path: path.optional(),
  }),
  'output.replay': z.object({
    capture: id,
    slice: sliceSchema,
    profile: id,
    channel: channelNameSchema,
    pace: paceSchema,
  }),

  'workbench.read': z.object({ name: z.string().max(256), base64: content, sample: z.boolean().optional() }),
  'workbench.encrypt': z.object({
    key: id,
    type: z.enum(['json', 'text', 'binary']),
    payload: content,
    name: z.string().max(1024).optional(),
    /** Makes an AES-GCM envelope instead of a wire message. */
    gcm: z.object({ secretFields: z.array(z.string()).max(1000) }).optional(),
  }),
} as const

export interface Results extends AnalysisResults, AgentResults, AppResults, DiagnosisResults {
  'app.info': {
    version: string
    host: 'desktop' | 'browser'
    home: string
    initial?: Opened
  }
  'app.copy': void
  'app.openLink': void

  'keys.list': { keys: KeyInfo[]; status: SecretStoreStatus; unreadable: { name: string; reason: string }[] }
  'keys.add': KeyInfo
  'keys.addAccessToken': KeyInfo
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
  'sessions.renew': void
  'sessions.fault': void
  /** The name that it is attached under, which holds its filter. */
  'channels.attach': { channel: string }
  'channels.browse': { channels: ActiveChannel[]; more: boolean }
  'channels.detach': void

  'history.load': JobStatus
  'history.backfill': JobStatus
  'history.loadEarlier': JobStatus
  'jobs.list': JobStatus[]
  'jobs.cancel': void

  'write.publish': Receipt[]
  'write.annotate': Receipt
  'write.presence': Receipt

  'captures.list': { captures: CaptureSummary[]; unreadable: UnreadableCapture[] }
  'captures.summary': CaptureSummary
  'captures.recent': RecentCapture[]
  'captures.openRecent': Opened
  'captures.add': Opened
  'captures.limits': Recording
  'captures.setLimits': void
  'captures.open': Opened | null
  'captures.saveAs': { path: string } | null
  'captures.keep': { capture: string }
  'captures.remove': void

  'messages.page': Page<MessageRow | MarkerRow>
  'messages.related': Page<MessageRow>
  'bookmarks.list': MessageRow[]
  'bookmarks.set': void
  'presence.members': PresenceView
  'messages.detail': MessageDetail
  'states.page': Page<StateRow>
  'states.transitions': { transitions: TransitionCount[]; last?: StateRow }
  'frames.page': Page<FrameRow>
  'frames.detail': { json: string; row: FrameRow }
  'latency.recent': LatencySample[]

  'output.export': { path: string; records: number; undecoded: number } | null
  'output.replay': JobStatus

  'workbench.read': Opened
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
  | { type: 'jobs' }
  | { type: 'preferences' }
  | { type: 'control' }
  | { type: 'bookmarks' }
  | { type: 'command'; id: CommandId }
  | { type: 'show'; of: string }
  | { type: 'failure'; message: string }
  | { type: 'receiver' }
  /** For a host that cannot notify by itself; and the click on a notification. `of` is the capture. */
  | { type: 'notice'; of: string; title: string; body: string }
  | { type: 'show-inbox'; of: string }
  | { type: 'rolled-over'; from: string; to: string }
  /** `scanned`: a search or the like got further. `reshaped`: earlier rows changed or moved too. */
  | { type: 'grew' | 'scanned'; capture: string; reshaped?: boolean }

/** A request about the page that makes it, not about the console. Its input is a boolean. */
export const PAGE_HIDDEN = 'page.hidden'

/** What a host gives the renderer. */
export interface Bridge {
  request(method: string, input: unknown): Promise<Outcome<unknown>>
  subscribe(listener: (event: ApiEvent) => void): () => void
  /** On the desktop: opens a dropped `File` where it lies. False if it lies nowhere. */
  openDropped?(file: File): boolean
}
