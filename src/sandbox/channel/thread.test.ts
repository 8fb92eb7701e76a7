import { describe, expect, it } from 'vitest'
import { dataOf, FORMATS, setUp, stopClock, watch } from '../testing/harness.ts'

const brief = (messages: { action: string; data?: unknown }[]) =>
  messages.map(({ action, data }) => `${action} ${data}`)

describe.each(FORMATS)('changing messages over %s', (format) => {
  it.each(['realtime', 'rest'] as const)('by %s makes versions that keep what they leave out', async (kind) => {
    const harness = await setUp(format)
    const author = harness.realtime({ clientId: 'author' }).channels.get('mutable:a')
    const editor = harness[kind]({ clientId: 'editor' }).channels.get('mutable:a')
    const { inbox } = await watch(author)
    await author.publish({ name: 'note', data: 'a', extras: { headers: { h: 1 } } })
    const { serial, timestamp } = await inbox.next()

    const { versionSerial } = await editor.updateMessage({ serial, data: 'b' }, { description: 'typo' })
    await editor.appendMessage({ serial, data: 'c' })
    await editor.deleteMessage({ serial })

    const changes = await inbox.take(3)
    expect(brief(changes)).toEqual(['message.update b', 'message.append c', 'message.delete bc'])
    const kept = { serial, timestamp, name: 'note', clientId: 'author', extras: { headers: { h: 1 } } }
    expect(changes).toMatchObject([kept, kept, kept])
    expect(changes[0]!.version).toMatchObject({ serial: versionSerial, clientId: 'editor', description: 'typo' })
    const order = [serial, ...changes.map(({ version }) => version.serial)]
    expect([...new Set(order)].sort()).toEqual(order)

    expect(brief([await editor.getMessage(serial!)])).toEqual(['message.delete bc'])
    const first = await editor.getMessageVersions(serial!, { limit: 2 })
    const versions = [...first.items, ...(await first.next())!.items]
    expect(brief(versions)).toEqual(['message.create a', 'message.update b', 'message.delete bc'])
  })

  it('takes back a message as it was received, id and all', async () => {
    const channel = (await setUp(format)).realtime().channels.get('ai:a')
    const { inbox } = await watch(channel)
    await channel.publish({ id: 'own', data: 'a' })
    await channel.updateMessage({ ...(await inbox.next()), data: 'b' })
    expect(brief([await inbox.next()])).toEqual(['message.update b'])
  })

  it('sends the first append whole to a client that lacks the message, and all of them to one that asks', async () => {
    const { realtime } = await setUp(format)
    const publisher = realtime().channels.get('ai:a')
    const full = await watch(realtime().channels.get('ai:a', { params: { appendMode: 'full' } }))
    const serial = (await publisher.publish('text', 'a')).serials[0]!
    const late = await watch(realtime().channels.get('ai:a'))
    for (const data of ['b', 'c']) await publisher.appendMessage({ serial, data })

    expect(brief(await late.inbox.take(2))).toEqual(['message.update ab', 'message.append c'])
    expect(brief(await full.inbox.take(3))).toEqual(['message.create a', 'message.update ab', 'message.update abc'])
  })

  it('shows the latest version in the first position, in history and in a rewind, and resumes after it', async () => {
    const { sandbox, realtime, rest } = await setUp(format)
    const publisher = rest().channels.get('ai:a')
    const serial = (await publisher.publish([{ data: 'a' }, { data: 'x' }])).serials[0]!
    for (const data of ['b', 'c']) await publisher.appendMessage({ serial, data })
    const channel = realtime().channels.get('ai:a', { params: { rewind: '2' } })
    const { inbox } = await watch(channel)

    const expected = ['message.update abc', 'message.create x']
    expect(brief(await inbox.take(2))).toEqual(expected)
    expect(brief((await publisher.history({ direction: 'forwards' })).items)).toEqual(expected)
    sandbox.faults.dropSockets()
    expect(await channel.once('attached')).toMatchObject({ resumed: true, hasBacklog: false })
  })

  it('sends appends that were missed in a drop as one update', async () => {
    const { sandbox, realtime, rest } = await setUp(format)
    const publisher = rest().channels.get('ai:a')
    const { inbox } = await watch(realtime({ disconnectedRetryTimeout: 10 }).channels.get('ai:a'))
    const serial = (await publisher.publish('text', 'a')).serials[0]!
    await inbox.next()
    sandbox.faults.goDark()
    for (const data of ['b', 'c']) await publisher.appendMessage({ serial, data })
    sandbox.faults.comeBack()
    expect(brief([await inbox.next()])).toEqual(['message.update abc'])
    await publisher.appendMessage({ serial, data: 'd' })
    expect(brief([await inbox.next()])).toEqual(['message.append d'])
  })

  it('joins bytes, but not bytes to text or past the size limit', async () => {
    const channel = (await setUp(format)).rest().channels.get('ai:a')
    const serial = (await channel.publish('bytes', Buffer.from([1]))).serials[0]!
    await channel.appendMessage({ serial, data: Buffer.from([2]) })
    await expect(channel.appendMessage({ serial, data: 'text' })).rejects.toMatchObject({ code: 40013 })
    await expect(channel.appendMessage({ serial, data: Buffer.alloc(65_535) })).rejects.toMatchObject({ code: 40009 })
    expect((await channel.getMessage(serial)).data).toEqual(Buffer.from([1, 2]))
  })

  it('needs the namespace rule and a message', async () => {
    const { channels } = (await setUp(format)).realtime()
    const serial = (await channels.get('persisted:a').publish({})).serials[0]!
    await expect(channels.get('persisted:a').updateMessage({ serial })).rejects.toMatchObject({ code: 93002 })
    await expect(channels.get('mutable:a').updateMessage({ serial })).rejects.toMatchObject({ code: 40400 })
  })

  it('holds the "own" capabilities to the author', async () => {
    const { sandbox, rest } = await setUp(format)
    const key = sandbox.addKey({ '*': ['publish', 'message-update-own'] })
    const as = (clientId?: string) => rest({ key, ...(clientId && { clientId }) }).channels.get('mutable:a')
    const serial = (await as('author').publish({})).serials[0]!
    await as('author').updateMessage({ serial })
    await expect(as('author').deleteMessage({ serial })).rejects.toMatchObject({ code: 40160 })
    await expect(as('other').updateMessage({ serial })).rejects.toMatchObject({ code: 40160 })
    await expect(as().updateMessage({ serial })).rejects.toMatchObject({ code: 40166 })
  })

  it.each(['persisted:a', 'mutable:a', 'ai:a'])('keeps %s for a day, but resumes it for two minutes', async (name) => {
    const clock = stopClock()
    const { raw, rest } = await setUp(format)
    const channel = rest().channels.get(name)
    const { channelSerial } = await (await raw()).attach(name)
    await channel.publish('note', 'kept')
    clock.advance(86_399_999)
    expect(dataOf((await channel.history()).items)).toEqual(['kept'])
    expect((await (await raw()).attach(name, { channelSerial })).error?.code).toBe(90003)
    clock.advance(1)
    expect((await channel.history()).items).toEqual([])
  })
})
