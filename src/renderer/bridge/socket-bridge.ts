import { create } from 'zustand'
import type { ApiEvent, Bridge } from '../../shared/api.ts'
import type { Outcome } from '../../shared/errors.ts'

const RETRY_MS = 2000
const UNREACHABLE: Outcome<never> = {
  ok: false,
  error: { code: 'connection', message: 'This page has lost touch with Channelscope.' },
}

type Incoming = { event: ApiEvent } | { call: number; outcome: Outcome<unknown> }

/** Whether the page has lost its host, as when an SSH tunnel drops. Recording goes on there meanwhile. */
export const useHostLost = create<boolean>(() => false)

/** The bridge of the browser host: the same requests and events, over a WebSocket. */
export function socketBridge(): Bridge {
  const listeners = new Set<(event: ApiEvent) => void>()
  const waiting = new Map<number, (outcome: Outcome<unknown>) => void>()
  let lastCall = 0
  let ready = connect()

  function receive(incoming: Incoming): void {
    if ('event' in incoming) return listeners.forEach((listener) => listener(incoming.event))
    waiting.get(incoming.call)?.(incoming.outcome)
    waiting.delete(incoming.call)
  }

  function connect(): Promise<WebSocket> {
    const socket = new WebSocket(`ws://${location.host}/api${location.search}`)
    socket.addEventListener('message', ({ data }) => receive(JSON.parse(data)))
    return new Promise((resolve) => {
      socket.addEventListener('open', () => {
        resolve(socket)
        useHostLost.setState(false)
      })
      socket.addEventListener('close', () => {
        resolve(socket)
        useHostLost.setState(true)
        for (const call of waiting.keys()) receive({ call, outcome: UNREACHABLE })
        setTimeout(() => (ready = connect()), RETRY_MS)
      })
    })
  }

  return {
    async request(method, input) {
      const socket = await ready
      if (socket.readyState !== WebSocket.OPEN) return UNREACHABLE
      const call = ++lastCall
      socket.send(JSON.stringify({ call, method, input }))
      return new Promise((resolve) => waiting.set(call, resolve))
    },
    subscribe(listener) {
      listeners.add(listener)
      return () => listeners.delete(listener)
    },
  }
}
