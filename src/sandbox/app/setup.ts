import { z } from 'zod'
import { capabilitySchema, capabilityTextSchema, capabilityToText } from '../../core/auth/capability.ts'
import { isWritable, parseAddress } from '../channel/address.ts'
import { parseOrRefuse } from '../errors.ts'
import { randomId } from '../ids.ts'
import { contentFields, contentSize, withPayload } from '../wire/content.ts'
import { PresenceAction, type PresenceMessage } from '../wire/presence.ts'
import type { App } from './app.ts'
import type { Apps } from './apps.ts'

const keySchema = z.object({
  capability: z.union([capabilityTextSchema, capabilitySchema]).default({ '*': ['*'] }),
  revocableTokens: z.boolean().default(false),
})

const namespaceSchema = z.object({
  id: z.string().min(1),
  persisted: z.boolean().default(false),
  mutableMessages: z.boolean().default(false),
})

const fixtureSchema = z.object({
  name: z.string().refine((name) => isWritable(parseAddress(name)), 'expected an ordinary channel'),
  presence: z.array(z.object({ ...contentFields, clientId: z.string().min(1) })).default([]),
})

/** The body that the test suites of Ably's SDKs send. Settings for what the sandbox lacks are passed over. */
const setupSchema = z.object({
  keys: z.array(keySchema).max(100).prefault([{}]),
  namespaces: z.array(namespaceSchema).max(100).default([]),
  channels: z.array(fixtureSchema).default([]),
  limits: z.object({ presence: z.object({ maxMembers: z.int().positive() }).optional() }).optional(),
})

export type AppSetup = z.output<typeof setupSchema>

export function parseAppSetup(body: unknown): AppSetup {
  return parseOrRefuse(setupSchema, body, 'invalidBody', 'app')
}

/** Creates an app, and describes it with its keys. */
export function setUpApp(apps: Apps, { keys, namespaces, channels, limits }: AppSetup) {
  const app = apps.create(namespaces, limits?.presence)
  try {
    for (const fixture of channels) seedPresence(app, fixture)
  } catch (thrown) {
    apps.delete(app)
    throw thrown
  }
  return {
    appId: app.id,
    namespaces,
    keys: keys.map((spec) => {
      const { id, name, secret, text, capability } = app.addKey(spec)
      return { ...spec, id, keyName: name, keySecret: secret, keyStr: text, capability: capabilityToText(capability) }
    }),
  }
}

/** Enters members that belong to no socket, and so stay as long as the app does. */
function seedPresence(app: App, { name, presence }: AppSetup['channels'][number]): void {
  const members = presence.map(withPayload)
  const channel = app.openChannel(parseAddress(name).name)
  const connectionId = randomId(10)
  channel.members.assertRoom(
    members.length,
    members.reduce((bytes, member) => bytes + contentSize(member), 0),
  )
  channel.publishPresence(
    { id: `${connectionId}:0`, connectionId },
    members,
    (member, { id, timestamp }): PresenceMessage => ({
      ...member,
      kind: 'presence',
      action: PresenceAction.ENTER,
      id,
      connectionId,
      timestamp,
    }),
  )
}
