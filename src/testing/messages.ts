import { createCipheriv, createHash } from 'node:crypto'
import { decode } from '../core/codec/decode.ts'

/** The same bytes for the same label, so that a test is the same on every run. */
export const seededBytes = (label: string | number, length = 32) =>
  createHash('sha256').update(String(label)).digest().subarray(0, length)

/** An encrypted wire message, made without our codec. `steps` are those before the cipher. */
export function sealed(key: Buffer, plaintext: string | Buffer, steps = 'json/utf-8/', fields = {}) {
  const algorithm = `aes-${key.length * 8}-cbc`
  const iv = seededBytes(`iv ${plaintext}`, 16)
  const cipher = createCipheriv(algorithm, key, iv)
  const data = Buffer.concat([iv, cipher.update(plaintext), cipher.final()]).toString('base64')
  return { ...fields, data, encoding: `${steps}cipher+${algorithm}/base64` }
}

export const decodeWire = (wire, channel: string | undefined, keyring) => decode({ wire, channel }, keyring)
