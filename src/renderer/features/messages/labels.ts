import type { DecodeErrorCode, MessageRow, Origin } from '../../../shared/records.ts'
import type { Signature } from '../../../shared/webhooks.ts'
import type { Tone } from '../../ui/Badge.tsx'

export const ERROR_LABELS: Record<DecodeErrorCode, string> = {
  'no-key': 'no key',
  'wrong-key': 'wrong key',
  'key-length': 'wrong key length',
  damaged: 'damaged',
  'missing-base': 'missing base',
  'unknown-step': 'unknown encoding',
}

export const UNVERIFIED =
  'This may be noise, or hold some. Nothing here rules out a wrong key (with AES-CBC, one in 256 passes) or fragments joined end to end.'

/** The action in a word, for any but a new message or one that shows its count of versions. */
export function actionLabel({ action, versions }: MessageRow): string | undefined {
  if (action === 'message.create' || (versions && action !== 'message.delete')) return undefined
  return action === 'annotation.create' ? 'annotation' : action.replace('message.', '').replace('.', ' ')
}

export const ORIGINS: Record<Origin, string> = {
  backlog: 'Backlog, sent by a rewind',
  history: 'Fetched from history',
  sent: 'Sent by this client',
  'webhook-valid': 'A webhook with a valid signature',
  'webhook-invalid': 'A webhook with an invalid signature: forged, changed on the way, or signed with another secret',
  'webhook-unsigned': 'A webhook with no signature',
  'webhook-unchecked': 'A webhook signed with an API key that is not stored',
}

export const SIGNATURE_TONES: Record<Signature, Tone> = {
  valid: 'ok',
  invalid: 'bad',
  unsigned: 'idle',
  unchecked: 'warn',
}
