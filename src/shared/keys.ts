import { z } from 'zod'
import { escapeControls } from './text.ts'

export const nameSchema = z
  .string()
  .trim()
  .min(1, 'a name is needed')
  .max(64, 'a name has at most 64 characters')
  .refine((name) => escapeControls(name) === name, 'a name cannot hold control characters')

export const channelPatternsSchema = z
  .array(z.string().trim().min(1, 'a channel pattern cannot be empty').max(256))
  .max(64)

export const keyBitsSchema = z.literal([128, 256])
export type KeyBits = z.infer<typeof keyBitsSchema>

/** `text` is base64, base64url or hex; `raw` is the bytes themselves. */
export const keyFormatSchema = z.enum(['auto', 'text', 'raw'])
export type KeyFormat = z.infer<typeof keyFormatSchema>

const salted = {
  bits: keyBitsSchema.default(256),
  salt: z.string('a salt is needed').max(1024),
  saltEncoding: z.enum(['text', 'hex', 'base64']).default('text'),
}

/** How a key comes from a passphrase. Salt and work factor have no defaults: publishers each choose their own. */
export const derivationSchema = z.discriminatedUnion('kdf', [
  z.object({
    ...salted,
    kdf: z.literal('pbkdf2'),
    iterations: z.int('the number of iterations is needed').min(1).max(10_000_000),
    digest: z.enum(['sha1', 'sha256', 'sha512']).default('sha256'),
  }),
  z.object({
    ...salted,
    kdf: z.literal('scrypt'),
    cost: z
      .int('the cost, N, is needed')
      .refine((cost) => cost > 1 && Number.isInteger(Math.log2(cost)), 'the cost, N, is a power of two'),
    blockSize: z.int().min(1).max(64).default(8),
    parallelism: z.int().min(1).max(16).default(1),
  }),
])
export type Derivation = z.infer<typeof derivationSchema>

const describedKey = {
  id: z.string(),
  name: z.string(),
  fingerprint: z.string(),
  /** `demo` keys are public and are stored nowhere. */
  store: z.enum(['keychain', 'vault', 'demo']),
  createdAt: z.number(),
}

/** All that is known of a key outside the main process. */
export const keyInfoSchema = z.discriminatedUnion('kind', [
  z.object({
    ...describedKey,
    kind: z.literal('cipher'),
    bits: keyBitsSchema,
    channels: z.array(z.string()),
    nonceBytes: z.int().optional(),
  }),
  z.object({ ...describedKey, kind: z.literal('api'), keyName: z.string() }),
  z.object({
    ...describedKey,
    kind: z.literal('token'),
    clientId: z.string().optional(),
    expiresAt: z.number().optional(),
  }),
  z.object({ ...describedKey, kind: z.literal('auth-url'), origin: z.string() }),
  z.object({
    ...describedKey,
    kind: z.literal('control'),
    /** A host that serves the Control API and the app, instead of Ably's. */
    target: z.object({ endpoint: z.string(), port: z.int().optional(), tls: z.boolean() }).optional(),
  }),
])
export type KeyInfo = z.infer<typeof keyInfoSchema>
export type CipherKeyInfo = Extract<KeyInfo, { kind: 'cipher' }>

export type VaultState = 'absent' | 'locked' | 'open'

export interface SecretStoreStatus {
  /** Where a new secret goes. */
  store: 'keychain' | 'vault'
  /** The keychain's name, or why the vault is in use. */
  detail: string
  vault: VaultState
}
