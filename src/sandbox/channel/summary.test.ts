import type * as Ably from 'ably'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { FORMATS, numbers, setUp, watch } from '../testing/harness.ts'
import { Inbox } from '../testing/inbox.ts'
import { outcomeOf } from '../testing/refusals.ts'
import { parseAnnotationDrafts } from '../wire/annotation.ts'

const listed = (...clientIds: string[]) => ({ total: clientIds.length, clientIds, clipped: false })
const counted = (clientCounts: Record<string, number>, total: number, totalUnidentified = 0) => {
  return { total, clientCounts, totalUnidentified, totalClientIds: Object.keys(clientCounts).length, clipped: false }
}

describe.each(FORMATS)('annotations over %s', (format) => {
  async function setUpMessage() {
    const harness = await setUp(format)
    const channel = harness.realtime().channels.get('mutable:a')
    const serial = (await channel.publish('note', 'text')).serials[0]!
    return { ...harness, channel, serial }
  }

  it.each([
    ['total', { total: 4 }, { total: 3 }],
    ['flag', listed('a', 'b'), listed('b')],
    ['distinct', { x: listed('a', 'b'), y: listed('a') }, { x: listed('a', 'b') }],
    ['unique', { x: listed('b'), y: listed('a') }, { x: listed('b') }],
    ['multiple', { x: counted({ a: 4, b: 2 }, 6), y: counted({ a: 2 }, 2) }, { x: counted({ a: 4, b: 2 }, 6) }],
  ])('are summed up by %s', async (method, afterCreates, afterDelete) => {
    const { channel, serial } = await setUpMessage()
    const { inbox } = await watch(channel)
    const type = `votes:${method}.v1`
    for (const [clientId, name] of ['ax', 'ax', 'bx', 'ay']) {
      await channel.annotations.publish(serial, { type, clientId, name, count: 2 })
    }
    await channel.annotations.delete(serial, { type, clientId: 'a', name: 'y' })

    const summaries = (await inbox.take(5)).slice(-2)
    expect(summaries[0]).toMatchObject({ action: 'message.summary', serial, data: 'text' })
    expect(summaries.map(({ annotations }) => annotations.summary[type])).toEqual([afterCreates, afterDelete])
    expect((await channel.history()).items).toMatchObject([
      { action: 'message.create', annotations: { summary: { [type]: afterDelete } } },
    ])
  })

  it('arrive one by one in the subscribe mode, and are paged by REST', async () => {
    const { realtime, rest, serial } = await setUpMessage()
    const inbox = new Inbox<Ably.Annotation>()
    const { annotations } = realtime().channels.get('mutable:a', { modes: ['ANNOTATION_SUBSCRIBE'] })
    await annotations.subscribe((annotation) => inbox.push(annotation))
    const byRest = rest({ clientId: 'a' }).channels.get('mutable:a').annotations
    await byRest.publish(serial, { type: 'seen:flag.v1', data: Buffer.from([1]) })
    await byRest.delete(serial, { type: 'seen:flag.v1' })

    const live = await inbox.take(2)
    expect(live).toMatchObject([
      { action: 'annotation.create', messageSerial: serial, clientId: 'a', data: Buffer.from([1]) },
      { action: 'annotation.delete', type: 'seen:flag.v1' },
    ])
    const first = await byRest.get(serial, { limit: 1 })
    expect([...first.items, ...(await first.next())!.items]).toEqual(live)
  })

  it('count unidentified clients apart, and clip long lists', async () => {
    const { channel, serial } = await setUpMessage()
    await channel.annotations.publish(serial, { type: 'v:multiple.v1', name: 'x' })
    await Promise.all(
      numbers(101).map((clientId) => channel.annotations.publish(serial, { type: 'v:flag.v1', clientId })),
    )
    expect((await channel.getMessage(serial)).annotations!.summary).toEqual({
      'v:multiple.v1': { x: counted({}, 1, 1) },
      'v:flag.v1': { total: 101, clientIds: numbers(100), clipped: true },
    })
  })

  it.each([
    [{ type: 'v:flag.v1' }, 40161],
    [{ type: 'v:distinct.v1', clientId: 'a' }, 40013],
    [{ type: 'v:average.v1' }, 40013],
  ])('refuse %o', async (annotation, code) => {
    const { channel, serial } = await setUpMessage()
    await expect(channel.annotations.publish(serial, annotation)).rejects.toMatchObject({ code })
  })
})

it('any values in an annotation meet a draft or a refusal', () => {
  const value = fc.oneof(fc.constant('a:total.v1'), fc.jsonValue({ maxDepth: 1 }))
  fc.assert(
    fc.property(fc.dictionary(fc.constantFrom('type', 'name', 'count', 'action', 'data'), value), (fields) => {
      expect(outcomeOf(() => parseAnnotationDrafts([{ messageSerial: 's', ...fields }]))).toBeOneOf(['accepted', 40013])
    }),
  )
})
