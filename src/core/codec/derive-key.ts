import { pbkdf2, scrypt, type ScryptOptions } from 'node:crypto'
import { promisify } from 'node:util'
import { ScopeError } from '../../shared/errors.ts'
import type { Derivation } from '../../shared/keys.ts'
import { fromBase64 } from './base64.ts'

const MAX_SCRYPT_BYTES = 1024 ** 3

function saltOf({ salt, saltEncoding }: Derivation): Buffer {
  if (saltEncoding === 'text') return Buffer.from(salt)
  const bytes = saltEncoding === 'base64' ? fromBase64(salt) : /^([\da-f]{2})*$/i.test(salt) && Buffer.from(salt, 'hex')
  if (!bytes) throw new ScopeError('invalid', `The salt is not valid ${saltEncoding}.`)
  return bytes
}

/** The key that a publisher gets from the same passphrase and parameters. The passphrase is used exactly as given. */
export async function deriveKey(passphrase: string, derivation: Derivation): Promise<Buffer> {
  if (passphrase === '') throw new ScopeError('invalid', 'The passphrase is empty.')
  const [salt, length] = [saltOf(derivation), derivation.bits / 8]
  if (derivation.kdf === 'pbkdf2')
    return promisify(pbkdf2)(passphrase, salt, derivation.iterations, length, derivation.digest)
  const { cost: N, blockSize: r, parallelism: p } = derivation
  if (128 * N * r > MAX_SCRYPT_BYTES || N >= 2 ** (16 * r))
    throw new ScopeError('invalid', 'That cost is too high for that block size.')
  return promisify<string, Buffer, number, ScryptOptions, Buffer>(scrypt)(passphrase, salt, length, {
    N,
    r,
    p,
    maxmem: 2 * MAX_SCRYPT_BYTES,
  })
}
