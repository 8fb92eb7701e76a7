import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { DatabaseSync } from 'node:sqlite'
import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { CaptureFile } from './capture-file.ts'
import { entryOfItem, itemOfEntry } from './entry.ts'

const meta = { name: 'test', createdAt: 1, source: 'live' } as const
const MESSAGES = { kinds: ['message'] } as const

function recorded(count = 3) {
  const path = join(bench.folder(), 'test.channelscope')
  const file = new CaptureFile({ mode: 'write', path, meta })
  file.append(
    Array.from({ length: count }, (_, n) => ({ kind: 'message', channel: 'a', at: n, body: `{"id":"${n}"}` })),
  )
  file.close()
  return path
}

it('gives items back as they arrived', () => {
  const file = new CaptureFile({ mode: 'memory', meta })
  const items = [
    { kind: 'message', channel: 'a', wire: { data: Uint8Array.of(0, 255), encoding: 'cipher+aes-128-cbc' } },
    {
      kind: 'message',
      channel: "b'\0",
      wire: { data: 'lone \ud800 and \0', extras: { id: JSON.rawJSON('9007199254740993') } },
    },
  ]
  file.append(items.map((item) => entryOfItem(item, 5)))
  expect(file.page(MESSAGES, 0, 10).rows.map(itemOfEntry)).toEqual(items)
})

it('pages any selection as a filter over all entries would', () => {
  const channels = ['a', 'a:1', 'a:2', 'ab', undefined]
  const entries = Array.from({ length: 20_000 }, (_, n) => ({
    kind: n % 3 === 0 ? 'state' : 'message',
    // One channel is so rare that most blocks lack it.
    channel: n % 6001 === 1 ? 'rare' : channels[(n * n + (n >> 4)) % 5],
    body: String(n),
  }))
  const file = new CaptureFile({ mode: 'memory', meta })
  for (let start = 0; start < entries.length; start += 3001) file.append(entries.slice(start, start + 3001))
  const scopes = fc.constantFrom(
    [{}, () => true],
    [{ channel: 'a' }, (name) => name === 'a'],
    [{ channel: 'rare' }, (name) => name === 'rare'],
    [{ branch: 'a' }, (name) => ['a', 'a:1', 'a:2'].includes(name)],
  )
  fc.assert(
    fc.property(scopes, fc.oneof(fc.nat(14_000), fc.constant('end')), fc.nat(300), ([scope, matches], from, count) => {
      const all = entries.filter(({ kind, channel }) => kind === 'message' && matches(channel)).map(({ body }) => body)
      const start = from === 'end' ? Math.max(0, all.length - count) : from
      const { total, rows } = file.page({ ...MESSAGES, ...scope }, from, count)
      expect([total, rows.map(({ body }) => body)]).toEqual([all.length, all.slice(start, start + count)])
    }),
  )
})

it('is one file once closed, and can be added to', () => {
  const path = recorded()
  expect(readdirSync(dirname(path))).toEqual(['test.channelscope'])
  const file = new CaptureFile({ mode: 'write', path, meta: { ...meta, name: 'other' } })
  file.append([{ kind: 'message', channel: 'b', body: '{}' }])
  expect(file.contents()).toMatchObject({
    name: 'test',
    messages: 4,
    channels: [
      { channel: 'a', messages: 3 },
      { channel: 'b', messages: 1 },
    ],
  })
  file.close()
})

it('copies itself only to a new file', () => {
  const file = new CaptureFile({ mode: 'read', path: recorded() })
  const copy = join(bench.folder(), 'copy')
  file.copyTo(copy)
  expect(new CaptureFile({ mode: 'read', path: copy }).contents().messages).toBe(3)
  expect(() => file.copyTo(copy)).toThrow('exists')
})

describe.each(['read', 'write'])('opened to %s, a file is refused and left alone when it is', (mode) => {
  const altered = (sql: string) => (path: string) => {
    const database = new DatabaseSync(path)
    database.exec(sql)
    database.close()
  }
  it.each([
    ['text', (path) => writeFileSync(path, 'some notes\n'.repeat(100)), 'not a Channelscope capture'],
    ['another database', altered('PRAGMA application_id = 0'), 'not a Channelscope capture'],
    ['newer', altered('PRAGMA user_version = 99'), 'newer Channelscope'],
    ['cut short', (path) => truncateSync(path, 9000), 'cut short'],
    ['rigged with a view', altered('DROP TABLE blocks; CREATE VIEW blocks AS SELECT 1'), "a capture's tables"],
    [
      'rigged with a trigger',
      altered('CREATE TRIGGER t AFTER INSERT ON entries BEGIN SELECT 1; END'),
      "a capture's tables",
    ],
  ])('%s', (_what, spoil, message) => {
    const path = recorded(500)
    spoil(path)
    const before = readFileSync(path)
    expect(() => new CaptureFile({ mode, path, meta })).toThrow(message)
    expect(readFileSync(path).equals(before)).toBe(true)
  })
})
