import { stat } from 'node:fs/promises'
import { InvalidArgumentError } from 'commander'
import { fileInput, type Input } from '../main/capture/input.ts'
import { ScopeError } from '../shared/errors.ts'

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text)
    throw new InvalidArgumentError(`It must be a whole number ${range}.`)
  }
}

/** A port to listen on, where 0 asks for any free one. */
export const listenPort = wholeNumber(0, 65_535)

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value]

/** `FILE`, or standard input for `-`. */
export async function inputOf(file: string): Promise<Input> {
  if (file !== '-') return fileInput(file)
  if (process.stdin.isTTY)
    throw new ScopeError('invalid', 'Nothing is piped to standard input. Give a file, or pipe one in.')
  return { name: 'standard input', chunks: process.stdin }
}

const AGE_UNITS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }

/** ISO 8601, milliseconds since 1970, or an age. A time without a zone is local. */
export function moment(text: string): number {
  const [, amount, unit = ''] = /^(\d+)([smhd])$/.exec(text) ?? []
  if (amount) return Math.max(0, Date.now() - Number(amount) * (AGE_UNITS[unit] ?? 0))
  if (/^\d{12,14}$/.test(text)) return Number(text)
  const time = /^\d{4}-\d\d-\d\d([T ]\d\d:|$)/.test(text)
    ? Date.parse(text.length === 10 ? `${text}T00:00` : text)
    : NaN
  if (time >= 0) return time
  throw new InvalidArgumentError(
    'Write it as 2026-03-01T09:30Z, as milliseconds (not seconds) since 1970, or as an age such as 15m.',
  )
}

/** Reading a capture while adding to it would never end. */
export async function assertDifferentFiles(input: string, output: string): Promise<void> {
  const [from, to] = await Promise.all(
    [input, output].map((path) => stat(path, { bigint: true }).catch(() => undefined)),
  )
  if (from && to && from.dev === to.dev && from.ino === to.ino)
    throw new ScopeError('invalid', `${output} is the input too. Choose another capture to write.`)
}
