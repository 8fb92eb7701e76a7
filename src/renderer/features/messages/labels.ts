import type { DecodeErrorCode } from '../../../shared/records.ts'

export const ERROR_LABELS: Record<DecodeErrorCode, string> = {
  'no-key': 'no key',
  'wrong-key': 'wrong key',
  'key-length': 'wrong key length',
  damaged: 'damaged',
  'missing-base': 'missing base',
  'unknown-step': 'unknown encoding',
}

export const UNVERIFIED =
  'These bytes may be noise. AES-CBC has no integrity check, and one wrong key in 256 passes; nothing here confirms the key.'

/** The action in a word, for any but an ordinary new message. */
export function actionLabel(action: string): string | undefined {
  if (action === 'message.create') return undefined
  return action === 'annotation.create' ? 'annotation' : action.replace('message.', '').replace('.', ' ')
}
