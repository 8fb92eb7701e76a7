import * as vcdiff from '@ably/vcdiff-decoder'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { dataOf, FORMATS, setUp, watch } from '../testing/harness.ts'
import { encodeVcdiff } from './vcdiff.ts'

const FILLER = 'the part that stays the same, é ☃, '.repeat(20)

describe('encodeVcdiff', () => {
  it("makes of any two texts a delta that Ably's decoder undoes", () => {
    const pieces = fc.array(fc.oneof(fc.string(), fc.constantFrom(FILLER, 'abcdefgh', 'aaaaaaaaaaaa')))
    const bytes = pieces.map((parts) => new Uint8Array(Buffer.from(parts.join(''))))
    fc.assert(
      fc.property(bytes, bytes, (source, target) => {
        expect(Buffer.from(vcdiff.decode(encodeVcdiff(source, target), source)).equals(target)).toBe(true)
      }),
    )
  })

  it('spends few bytes on one edit', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 500, maxLength: 600 }), fc.nat(500), (source, at) => {
        const target = Buffer.concat([source.subarray(0, at), Buffer.from('new'), source.subarray(at + 2)])
        expect(encodeVcdiff(source, target).length).toBeLessThan(80)
      }),
      { numRuns: 50 },
    )
  })
})

describe.each(FORMATS)('deltas over %s', (format) => {
  const documents = (count: number) => Array.from({ length: count }, (_, revision) => ({ revision, FILLER }))

  async function setUpDeltas(params: object = {}) {
    const harness = await setUp(format)
    const channel = harness
      .realtime({ plugins: { vcdiff } })
      .channels.get('stock', { params: { delta: 'vcdiff', ...params } })
    return { ...harness, channel, publisher: harness.rest().channels.get('stock'), ...(await watch(channel)) }
  }

  it('carry JSON, text and bytes, within a frame and across frames, when they are smaller', async () => {
    const { publisher, inbox } = await setUpDeltas()
    const payloads = [...documents(2), `${FILLER}!`, Buffer.from(FILLER), 'tiny', undefined, FILLER]
    await publisher.publish(payloads.slice(0, 3).map((data) => ({ data })))
    for (const data of payloads.slice(3)) await publisher.publish({ data })

    const received = await inbox.take(payloads.length)
    expect(dataOf(received)).toEqual(payloads)
    expect(received.map(({ extras }) => extras?.delta.from)).toEqual(
      received.map((_, index) => (index >= 1 && index <= 3 ? received[index - 1]!.id : undefined)),
    )
    expect((await publisher.history()).items.filter(({ extras }) => extras)).toEqual([])
  })

  it('start again from a whole message after a drop', async () => {
    const { sandbox, channel, publisher, inbox } = await setUpDeltas()
    await publisher.publish({ data: FILLER })
    await inbox.next()
    sandbox.faults.dropSockets()
    await channel.once('attached')
    await publisher.publish([{ data: FILLER }, { data: FILLER }])
    expect((await inbox.take(2)).map(({ extras }) => extras?.delta.format)).toEqual([undefined, 'vcdiff'])
  })

  it.each([0, 2])('recover from a break after %i messages, with no gap or repeat', async (before) => {
    const { sandbox, channel, publisher, inbox } = await setUpDeltas()
    const reattaching = channel.once('attaching')
    for (const data of documents(6)) {
      if (data.revision === before) sandbox.faults.breakDelta('stock')
      await publisher.publish({ data })
    }
    expect((await reattaching).reason?.code).toBe(40018)
    expect(dataOf(await inbox.take(6))).toEqual(documents(6))
  })

  it('survive an occupancy report in their midst', async () => {
    const { channel, publisher, inbox, realtime } = await setUpDeltas({ occupancy: 'metrics' })
    const changes: unknown[] = []
    channel.on((change) => changes.push(change))
    await publisher.publish({ data: FILLER })
    await realtime().channels.get('stock').attach()
    await inbox.take(3)
    await publisher.publish({ data: FILLER })
    expect((await inbox.next()).data).toBe(FILLER)
    expect(changes).toEqual([])
  })
})
