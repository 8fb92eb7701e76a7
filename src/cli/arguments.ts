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
