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
  z.object({ ...describedKey, kind: z.literal('cipher'), bits: keyBitsSchema, channels: z.array(z.string()) }),
  z.object({ ...describedKey, kind: z.literal('api'), keyName: z.string() }),
  z.object({
    ...describedKey,
    kind: z.literal('token'),
    clientId: z.string().optional(),
    expiresAt: z.number().optional(),
  }),
  z.object({ ...describedKey, kind: z.literal('auth-url'), origin: z.string() }),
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
