import type { JsonObject } from '../../core/codec/json.ts'
import type { Keyring } from '../../core/codec/keyring.ts'
import { openTexts } from '../../core/codec/text-batch.ts'
import type { StoredEntry } from '../capture/entry.ts'

interface Glance {
  channel: string | undefined
  wire: JsonObject
  /** The body without its ciphertext. */
  rest: string[]
}

/** Where a field's text begins and ends in a body with no escapes, if the body has that field just once. */
function placeOf(body: string, opening: string): [start: number, end: number] | undefined {
  const start = body.indexOf(opening) + opening.length
  const end = body.indexOf('"', start)
  return start >= opening.length && end > 0 && !body.includes(opening, end) ? [start, end] : undefined
}

/** Finds the two fields that decrypting needs, without parsing. */
function glanceAt({ body, bytes, channel }: StoredEntry): Glance {
  const encoding = body.includes('\\') ? undefined : placeOf(body, '"encoding":"')
  const data = encoding && !bytes ? placeOf(body, '"data":"') : undefined
  return {
    channel,
    wire: {
      encoding: encoding && body.slice(encoding[0], encoding[1]),
      data: data ? body.slice(data[0], data[1]) : bytes,
    },
    rest: data ? [body.slice(0, data[0]), body.slice(data[1])] : [body],
  }
}

/**
 * Leaves out the encrypted messages that certainly do not hold `pattern`, at half the cost of reading them properly.
 * An escape could hide a match, so a text with one stays in.
 */
export function mayHold(entries: StoredEntry[], pattern: RegExp, keyring: Keyring): StoredEntry[] {
  if (keyring.keys.length === 0) return entries
  const glances = entries.map(glanceAt)
  const opened = openTexts(glances, keyring)
  // Encrypted bytes are judged by their neighbours, which must then all be there.
  if (entries.some(({ body }, index) => !opened[index] && body.includes('"encoding":"cipher'))) return entries
  const holds = (text: string): boolean => pattern.test(text)
  return entries.filter(({ channel = '' }, index) => {
    const text = opened[index]?.text
    return (
      text === undefined || holds(text) || text.includes('\\') || holds(channel) || glances[index]?.rest.some(holds)
    )
  })
}
