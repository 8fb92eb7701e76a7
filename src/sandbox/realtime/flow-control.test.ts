import { setImmediate } from 'node:timers/promises'
import { describe, expect, it } from 'vitest'
import { Action, Flag } from '../../shared/protocol.ts'
import type { Limits } from '../limits.ts'
import { FORMATS, numbers, setUp } from '../testing/harness.ts'

const MiB = 1024 * 1024
const FILLER = 'x'.repeat(60_000)
/** Enough of `FILLER` to overflow the kernel's socket buffers several times. */
const COUNT = 500

describe.each(FORMATS)('a client that stops reading %s', (format) => {
  /** Floods the channel `busy` and then publishes once to `quiet`, while their subscriber reads nothing. */
  async function flood(limits: Partial<Limits>) {
    const { raw } = await setUp(format, limits)
    const [reader, publisher] = await Promise.all([raw(), raw()])
    await reader.attach('busy')
    await reader.attach('quiet')
    reader.socket.pause()
    for (let serial = 0; serial < COUNT; serial++) {
      await publisher.publish('busy', serial, [{ name: String(serial), data: FILLER }])
    }
    await publisher.publish('quiet', COUNT, [{ name: 'quiet' }])
    reader.socket.resume()
    return reader.frames.takeThrough((frame) => frame.messages?.[0]?.name === String(COUNT - 1))
  }

  it('catches up in order, its channels taking turns', async () => {
    // Far less than the flood, so queueing it would drop the socket.
    const names = (await flood({ maxUnsentBytes: 2 * MiB })).map((frame) => frame.messages?.[0]?.name)
    expect(names.filter((name) => name !== 'quiet')).toEqual(numbers(COUNT))
    expect(names).toContain('quiet')
  })

  it('is told of the gap if the log moves on without it', async () => {
    const frames = await flood({ maxRetainedBytes: MiB })
    const notices = frames.filter((frame) => frame.action === Action.ATTACHED)
    expect(notices).toMatchObject([{ channel: 'busy', error: { code: 90003 } }])
    expect(notices[0]!.flags! & Flag.RESUMED).toBe(0)
    expect(frames.length).toBeLessThan(COUNT)
  })

  it('is dropped if it goes on asking for replies', async () => {
    const client = await (await setUp(format, { maxUnsentBytes: MiB })).raw()
    client.socket.pause()
    // A paused socket learns of its end only by writing.
    for (let sent = 0; sent < 10 * COUNT && client.socket.readyState === client.socket.OPEN; sent++) {
      client.send({ action: Action.HEARTBEAT, id: FILLER })
      await setImmediate()
    }
    expect(await client.closed).toBe(1006)
  })
})
