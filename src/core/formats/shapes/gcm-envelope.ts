import { GCM_STEP } from '../../codec/gcm.ts'
import { isObject } from '../../codec/json.ts'
import type { Shape } from './shape.ts'

/** `{"object":{…},"encrypted":{"nonce","payload"}}`, as Concourse prototypes write it. */
export const gcmEnvelope: Shape = {
  name: 'AES-GCM envelopes',
  read({ object, encrypted, encryption, data }, findings) {
    if (data !== undefined) return false
    if (isObject(encrypted) && 'payload' in encrypted)
      findings.item({ kind: 'message', wire: { data: { object, encrypted }, encoding: GCM_STEP } })
    else if (isObject(encryption) && 'key' in encryption)
      findings.note('A request with an `encryption` block holds a key, not a message. Add it as a key.')
    // A response with nothing secret has only its object.
    else if (isObject(object)) findings.item({ kind: 'message', wire: { data: object } })
    else return false
    return true
  },
}
