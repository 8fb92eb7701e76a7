/** A VCDIFF encoder (RFC 3284): one window, the default code table, and copies from the source alone. */

/** The magic bytes, the version, and no secondary compressor or code table (§4.1). */
const FILE_HEADER = [0xd6, 0xc3, 0xc4, 0, 0]
const VCD_SOURCE = 1
/** Opcodes whose size follows them, the COPY with an absolute address (§5.6). */
const ADD = 1
const COPY = 19

/** A shorter match would take as many bytes to describe as to spell out. */
const MIN_MATCH = 6
const HASH_BITS = 16

export function encodeVcdiff(source: Uint8Array, target: Uint8Array): Uint8Array {
  const literals: Uint8Array[] = []
  const instructions: number[] = []
  const addresses: number[] = []
  let covered = 0
  const addUpTo = (end: number) => {
    if (end === covered) return
    literals.push(target.subarray(covered, end))
    instructions.push(ADD, ...varint(end - covered))
  }

  for (const { from, to, length } of findMatches(source, target)) {
    addUpTo(to)
    instructions.push(COPY, ...varint(length))
    addresses.push(...varint(from))
    covered = to + length
  }
  addUpTo(target.length)

  // §4.3
  const data = Buffer.concat(literals)
  const lengths = [target.length, 0, data.length, instructions.length, addresses.length].flatMap(varint)
  const body = Buffer.concat([Buffer.from(lengths), data, Buffer.from(instructions), Buffer.from(addresses)])
  // §4.2
  const window = [VCD_SOURCE, source.length, 0, body.length].flatMap(varint)
  return Buffer.concat([Buffer.from([...FILE_HEADER, ...window]), body])
}

/** Stretches of `target`, in order, that are also in `source`. */
function* findMatches(source: Uint8Array, target: Uint8Array) {
  const index = new Int32Array(2 ** HASH_BITS)
  for (let at = source.length - MIN_MATCH; at >= 0; at--) index[hash(source, at)] = at

  const matchLength = (from: number, to: number) => {
    let length = 0
    while (to + length < target.length && source[from + length] === target[to + length]) length++
    return length
  }

  let shift = 0
  for (let to = 0; to + MIN_MATCH <= target.length;) {
    // After an edit, a document most often goes on where it left off; the index would find the first lookalike.
    const [onward, indexed] = [to + shift, index[hash(target, to)] ?? 0]
    const from = matchLength(onward, to) >= matchLength(indexed, to) ? onward : indexed
    const length = matchLength(from, to)
    if (length < MIN_MATCH) to++
    else {
      yield { from, to, length }
      shift = from - to
      to += length
    }
  }
}

function hash(bytes: Uint8Array, start: number): number {
  let value = 0
  for (let at = start; at < start + MIN_MATCH; at++) value = Math.imul(value + (bytes[at] ?? 0), 0x9e3779b1)
  return value >>> (32 - HASH_BITS)
}

/** Seven bits to a byte, the most significant first, with the top bit set on all but the last (§2). */
function varint(value: number): number[] {
  const bytes = [value & 0x7f]
  for (let rest = value >>> 7; rest > 0; rest >>>= 7) bytes.unshift((rest & 0x7f) | 0x80)
  return bytes
}
