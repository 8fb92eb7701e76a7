import { describe, expect, it, vi } from 'vitest'
import type { Listener } from '../channel/channel.ts'
import { DEFAULT_LIMITS, type Limits } from '../limits.ts'
import { stopClock } from '../testing/harness.ts'
import { newMessage } from '../wire/message.ts'
import { Apps } from './apps.ts'

const ORIGIN = { id: 'test' }

function createApp(limits: Partial<Limits> = {}) {
  return new Apps({ ...DEFAULT_LIMITS, ...limits }).create()
}

describe('an app', () => {
  it('drops the oldest messages of any channel to stay within its budget', () => {
    const app = createApp({ maxRetainedBytes: 35_000 })
    for (const name of ['a', 'b', 'a', 'b', 'b'])
      app.openChannel(name).publish(ORIGIN, [{ data: 'x'.repeat(10_000) }], newMessage)
    expect(app.openChannel('a').log).toMatchObject({ tail: 1, head: 2 })
    expect(app.openChannel('b').log).toMatchObject({ tail: 1, head: 3 })
  })

  it('shares that budget between channels that keep messages for different times', () => {
    const app = new Apps({ ...DEFAULT_LIMITS, maxRetainedBytes: 25_000 }).create([{ id: 'kept', persisted: true }])
    for (const name of ['a', 'kept', 'a', 'a']) {
      app.openChannel(name).publish(ORIGIN, [{ data: 'x'.repeat(10_000) }], newMessage)
    }
    expect(app.openChannel('a').log).toMatchObject({ tail: 1, head: 3 })
    expect(app.openChannel('kept').log).toMatchObject({ tail: 1, head: 1 })
  })

  it('releases a channel once nobody can want it', () => {
    const clock = stopClock()
    const app = createApp()
    const listener: Listener = { modes: 0, onPublish() {} }
    const open = () => {
      app.sweep()
      return ['attached', 'left', 'published'].filter((name) => app.findChannel(name))
    }
    app.openChannel('attached').join(listener)
    app.openChannel('left').join(listener)
    app.openChannel('published').publish(ORIGIN, [{}], newMessage)

    clock.advance(60_000)
    app.openChannel('left').leave(listener)
    expect(open()).toEqual(['attached', 'left', 'published'])
    clock.advance(60_000)
    expect(open()).toEqual(['attached', 'left'])
    clock.advance(60_000)
    expect(open()).toEqual(['attached'])
  })

  it('refuses a channel too many', () => {
    const app = createApp({ maxChannels: 1 })
    const channel = app.openChannel('a')
    expect(() => app.openChannel('b')).toThrow('at most 1 channels')
    expect(app.openChannel('a')).toBe(channel)
  })

  it('serialises a publish once for each format, however many listen', () => {
    const channel = createApp().openChannel('orders')
    const sent = new Set<Buffer>()
    const onPublish = vi.fn<Listener['onPublish']>((_, frame) =>
      sent.add(frame.bytes('json')).add(frame.bytes('msgpack')),
    )
    for (let count = 0; count < 10; count++) channel.join({ modes: 0, onPublish })
    channel.publish(ORIGIN, [{ data: 'x' }], newMessage)
    expect(onPublish).toHaveBeenCalledTimes(10)
    expect(sent.size).toBe(2)
  })
})
