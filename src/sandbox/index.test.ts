import { execFile } from 'node:child_process'
import { once } from 'node:events'
import { connect } from 'node:net'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { describe, expect, it, onTestFinished } from 'vitest'
import { WebSocket } from 'ws'
import { startSandbox, type SandboxOptions } from './index.ts'
import { RawClient } from './testing/raw-client.ts'

async function start(options?: SandboxOptions) {
  const sandbox = await startSandbox(options)
  onTestFinished(() => sandbox.close())
  return sandbox
}

describe('startSandbox', () => {
  it('makes a new key each time, which no other sandbox takes', async () => {
    const [first, second] = await Promise.all([start(), start()])
    expect(first).toMatchObject({ endpoint: '127.0.0.1', tls: false })
    expect(first.key).toMatch(/^[\w-]+\.[\w-]+:[\w-]{43}$/)
    expect((await RawClient.connect(second, 'json', { key: first.key })).greeting.error?.code).toBe(40101)
  })

  it.each([
    [{}, 120_000, undefined],
    [{ connectionStateTtl: 5000, enforceLimits: true }, 5000, 90010],
  ])('takes its limits from %o', async (options, ttl, code) => {
    const client = await RawClient.connect(await start(options), 'json', {})
    for (let channel = 0; channel < 200; channel++) await client.attach(String(channel))
    expect(client.greeting.connectionDetails!.connectionStateTtl).toBe(ttl)
    expect((await client.attach('another')).error?.code).toBe(code)
  })

  it('rejects a port that is taken', async () => {
    const { port } = await start()
    await expect(startSandbox({ port })).rejects.toMatchObject({ code: 'EADDRINUSE', address: '127.0.0.1' })
  })

  it("answers the SDK's WebSocket probe", async () => {
    const probe = new WebSocket(`ws://127.0.0.1:${(await start()).port}/up`)
    const closed = once(probe, 'close')
    await expect(once(probe, 'open')).resolves.toEqual([])
    await closed
  })

  it('closes with clients in the middle of things, and frees its port', async () => {
    const sandbox = await start()
    const halfRequest = connect(sandbox.port, sandbox.endpoint).on('error', () => {})
    halfRequest.resume().write('GET /time HTTP/1.1\r\n')
    const client = await RawClient.connect(sandbox, 'json', {})

    await Promise.all([sandbox.close(), new Promise((resolve) => halfRequest.once('close', resolve))])
    expect(await client.closed).toBe(1006)
    expect((await start({ port: sandbox.port })).port).toBe(sandbox.port)
  })

  it('leaves nothing that keeps a process alive', async () => {
    const script = join(import.meta.dirname, 'testing/run-and-stop.ts')
    const { stdout } = await promisify(execFile)(process.execPath, [script], { timeout: 25_000 })
    expect(JSON.parse(stdout)).not.toContain('Timeout')
  })
})
