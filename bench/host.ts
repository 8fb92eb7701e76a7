import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { WebSocket } from 'ws'
import type { Input, Method, Results } from '../src/shared/api.ts'
import { unwrap, type Outcome } from '../src/shared/errors.ts'
import { KEY } from './messages.ts'
import { CLI, type Workshop } from './workshop.ts'

export interface Host {
  url: string
  pid: number | undefined
  call<M extends Method>(method: M, input: Input<M>): Promise<Results[M]>
}

/** Runs `work` with the built console, through the browser host's socket, and with the cipher key stored. */
export async function withHost<Result>({ env }: Workshop, work: (host: Host) => Promise<Result>): Promise<Result> {
  const child = spawn(process.execPath, [CLI, 'open', '--browser', '--no-open'], {
    env,
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  try {
    const url = String(await once(child.stdout, 'data')).trim()
    const { host, origin, search } = new URL(url)
    const socket = new WebSocket(`ws://${host}/api${search}`, { origin })
    const waiting = new Map<number, (outcome: Outcome<never>) => void>()
    socket.on('message', (data) => {
      const { call, outcome } = JSON.parse(String(data))
      waiting.get(call)?.(outcome)
    })
    await once(socket, 'open')
    const call: Host['call'] = (method, input) =>
      new Promise<Outcome<never>>((resolve) =>
        socket.send(JSON.stringify({ call: waiting.set(waiting.size + 1, resolve).size, method, input })),
      ).then(unwrap)
    if (!(await call('keys.list', {})).keys.some(({ kind }) => kind === 'cipher'))
      await call('keys.add', { kind: 'cipher', name: 'bench', secret: KEY.toString('base64') })
    await call('keys.list', {})
    return await work({ url, call, pid: child.pid })
  } finally {
    child.kill()
    await once(child, 'exit')
  }
}
