import { PAGE_HIDDEN, type ApiEvent, type Bridge, type Input, type Method, type Results } from '../../shared/api.ts'
import { unwrap } from '../../shared/errors.ts'
import { webAddress } from '../../shared/links.ts'
import { socketBridge, useHostLost } from './socket-bridge.ts'

declare global {
  interface Window {
    /** Set by the desktop's preload script. */
    channelscope?: Bridge
  }
}

const bridge = window.channelscope ?? socketBridge()

/** Rejects with a `ScopeError`. */
export async function request<M extends Method>(method: M, input: Input<M>): Promise<Results[M]> {
  return unwrap(await bridge.request(method, input)) as Results[M]
}

export const subscribe = (listener: (event: ApiEvent) => void): (() => void) => bridge.subscribe(listener)

export function reportVisibility(): void {
  const report = (): void => void bridge.request(PAGE_HIDDEN, document.hidden)
  report()
  document.addEventListener('visibilitychange', report)
  useHostLost.subscribe((lost) => lost || report())
}

export function copyText(text: string): Promise<void> {
  return window.channelscope ? request('app.copy', { text }) : navigator.clipboard.writeText(text)
}

/** Outside the app, and only if it is http or https. */
export async function openLink(url: string): Promise<void> {
  if (window.channelscope) return request('app.openLink', { url })
  const address = webAddress(url)
  if (address) window.open(address, '_blank', 'noopener,noreferrer')
}
