import { Refusal } from '../errors.ts'

/** Ably only recommends this length; the sandbox insists, as it holds every name in memory. */
const MAX_LENGTH = 2048

export function assertChannelName(name: string): void {
  const fault = findFault(name)
  if (fault) throw new Refusal('invalidChannelName', `Invalid channel name: ${fault}`)
}

function findFault(name: string): string | undefined {
  if (name === '') return 'it is empty'
  if (name.length > MAX_LENGTH) return `it is longer than ${MAX_LENGTH} characters`
  if (name.startsWith(':')) return 'it starts with a colon'
  if (name.startsWith('[')) return 'the sandbox has no [qualified] channels'
  if (/[\r\n]/.test(name)) return 'it contains a line break'
  return undefined
}
