import { z } from 'zod'
import {
  keyDraftSchema,
  namespaceSchema,
  ruleDraftSchema,
  STATS_UNITS,
  type AppInfo,
  type AppKey,
  type Namespace,
  type RuleInfo,
  type StatsRow,
} from '../control.ts'
import type { Profile } from '../profiles.ts'
import type { ReceiverStatus } from '../webhooks.ts'
import { id, none, ofEntry } from './fields.ts'

/** `access` is a stored access token, or the demo's. */
const ofApp = z.object({ access: id, app: id })

export const appRequests = {
  'control.apps': z.object({ access: id }),
  'control.keys': ofApp,
  'control.createKey': ofApp.extend({ key: keyDraftSchema }),
  'control.revokeKey': ofApp.extend({ id }),
  'control.makeProfile': ofApp.extend({ id }),
  'control.namespaces': ofApp,
  'control.saveNamespace': ofApp.extend({ namespace: namespaceSchema, isNew: z.boolean() }),
  'control.rules': ofApp,
  'control.saveRule': ofApp.extend({ rule: ruleDraftSchema, id: id.optional() }),
  'control.tryFilter': z.object({ filter: z.string().max(2048), channels: z.array(z.string().max(2048)).max(2000) }),
  'stats.page': z.object({ profile: id, unit: z.enum(STATS_UNITS), end: z.int().optional() }),
  'receiver.status': none,
  'receiver.start': z.object({ port: z.int().min(0).max(65_535, 'a port is at most 65535').default(0) }),
  'receiver.stop': none,
  'messages.lambdaEvent': ofEntry,
} as const

export interface AppResults {
  'control.apps': AppInfo[]
  'control.keys': AppKey[]
  'control.createKey': AppKey
  'control.revokeKey': void
  'control.makeProfile': Profile
  'control.namespaces': Namespace[]
  'control.saveNamespace': void
  'control.rules': RuleInfo[]
  'control.saveRule': RuleInfo
  'control.tryFilter': string[]
  /** Newest first. */
  'stats.page': { rows: StatsRow[]; more: boolean }
  'receiver.status': ReceiverStatus | null
  'receiver.start': ReceiverStatus
  'receiver.stop': void
  'messages.lambdaEvent': { json: string }
}
