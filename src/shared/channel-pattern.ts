import type { KeyInfo } from './keys.ts'

/** `*` stands for any run of characters, colons included; everything else is literal. */
export function matchesPattern(pattern: string, channel: string): boolean {
  const [first = '', ...middle] = pattern.split('*')
  const last = middle.pop()
  if (last === undefined) return pattern === channel
  if (!channel.startsWith(first)) return false
  let position = first.length
  for (const part of middle) {
    const found = channel.indexOf(part, position)
    if (found < 0) return false
    position = found + part.length
  }
  return channel.length - last.length >= position && channel.endsWith(last)
}

/** The key to encrypt with by default: the newest whose patterns name the channel. One for any channel is no sign. */
export function keyForPublishing(keys: readonly KeyInfo[], channel: string): KeyInfo | undefined {
  return keys.findLast(
    (key) => key.kind === 'cipher' && key.channels.some((pattern) => matchesPattern(pattern, channel)),
  )
}
