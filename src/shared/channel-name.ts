export interface ChannelName {
  /** The channel that messages are published on. */
  base: string
  filter?: string
}

// RTS5a: `[filter=<base64>]name`, with params after a question mark. `[meta]` and the like are channels of their own.
const DERIVED = /^\[(?:filter=([^?\]]*))?(?:\?[^\]]*)?\](.+)$/s

export function filteredName(channel: string, filter: string | undefined): string {
  if (!filter) return channel
  return `[filter=${btoa(String.fromCharCode(...new TextEncoder().encode(filter)))}]${channel}`
}

export function parseChannelName(name: string): ChannelName {
  const [, encoded, base] = (name.startsWith('[') && DERIVED.exec(name)) || []
  if (base === undefined) return { base: name }
  if (!encoded) return { base }
  try {
    return { base, filter: new TextDecoder().decode(Uint8Array.from(atob(encoded), (char) => char.charCodeAt(0))) }
  } catch {
    return { base: name }
  }
}

/** Whether one can publish, be present and read history on it. */
export const isOrdinaryChannel = (name: string): boolean => !name.startsWith('[')
