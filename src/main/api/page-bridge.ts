import { PAGE_HIDDEN, type ApiEvent, type Bridge } from '../../shared/api.ts'

/** The console for one page. While that is hidden, news of growth is held back, so that traffic does not wake it. */
export function bridgeForPage(api: Bridge): Bridge {
  const listeners = new Set<(event: ApiEvent) => void>()
  const held = new Map<string, ApiEvent>()
  let hidden = false
  return {
    async request(method, input) {
      if (method !== PAGE_HIDDEN) return api.request(method, input)
      hidden = input === true
      if (!hidden) {
        for (const event of held.values()) for (const listener of listeners) listener(event)
        held.clear()
      }
      return { ok: true, value: undefined }
    },
    subscribe(listener) {
      listeners.add(listener)
      const stop = api.subscribe((event) => {
        if (hidden && 'capture' in event) held.set(JSON.stringify(event), event)
        else listener(event)
      })
      return () => {
        listeners.delete(listener)
        stop()
      }
    },
  }
}
