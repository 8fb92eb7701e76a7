import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { seededBytes } from '../../testing/messages.ts'
import { json, readoutOf } from '../../testing/readouts.ts'
import { differenceOf, linesBetween, snapshotOf } from './messages.ts'

const snapshots = (wires, ignored = []) => wires.map((wire) => snapshotOf(readoutOf(wire), ignored))
const difference = (before, after, ignored?) => differenceOf(...snapshots([before, after], ignored))
const printed = (before, after, ignored?) => JSON.stringify(difference(json(before), json(after), ignored).changes)
const changes = (before, after, ignored?) => JSON.parse(printed(before, after, ignored))
const view = (before, after) => linesBetween(...snapshots([before, after]))
const binary = (bytes) => ({ data: Buffer.from(bytes).toString('base64'), encoding: 'base64' })
const changedLines = ({ lines }) => lines.filter(({ status }) => status === 'changed')

/** RFC 6902, which also checks each `before`. */
function apply(document, { op, path, before, after }) {
  const root = { '': document }
  const steps = path.split('/').map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
  const last = steps.pop()
  const parent = steps.reduce((at, step) => at[step], root)
  if (op !== 'add') expect(parent[last]).toEqual(before)
  if (Array.isArray(parent)) parent.splice(Number(last), op === 'add' ? 0 : 1, ...(op === 'remove' ? [] : [after]))
  else if (op === 'remove') delete parent[last]
  else Object.defineProperty(parent, last, { value: after, enumerable: true, configurable: true })
  return root['']
}

// Few names and values, so that two documents have much in common.
const { document } = fc.letrec((tie) => ({
  document: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(0, 1, 'a', '1', '', null, true),
    fc.array(tie('document'), { maxLength: 6 }),
    fc.dictionary(fc.constantFrom('a', 'b', '0', '', 'a/b', '~1', '__proto__'), tie('document')),
  ),
}))

describe('JSON', () => {
  it('applying the changes in order to the earlier payload gives the later', () => {
    const text = fc.oneof(fc.array(document), document, fc.jsonValue()).map((value) => JSON.stringify(value))
    fc.assert(
      fc.property(text, text, (before, after) => {
        expect(changes(before, after).reduce(apply, JSON.parse(before))).toEqual(JSON.parse(after))
        expect(changes(before, before)).toEqual([])
      }),
      { numRuns: 1500 },
    )
  })

  it('key order and white space are no change', () => {
    expect(changes('{"a":1,"b":[{"c":1,"d":2}]}', '{ "b": [{"d":2,"c":1}], "a": 1 }')).toEqual([])
  })

  it('an insertion into an array is one change, wherever it is', () => {
    const items = Array.from({ length: 50 }, (_, sku) => ({ sku }))
    for (const at of [0, 20, 50])
      expect(changes({ items }, { items: items.toSpliced(at, 0, { sku: 'new' }) })).toEqual([
        { op: 'add', path: `/items/${at}`, after: { sku: 'new' } },
      ])
  })

  it('an item that changed beside an insertion is paired with its former self', () => {
    const after = [
      { sku: 'new', count: 9 },
      { sku: 'old', count: 2 },
    ]
    expect(changes([{ sku: 'old', count: 1 }], after)).toMatchObject([
      { op: 'add', path: '/0' },
      { op: 'replace', path: '/1/count', before: 1, after: 2 },
    ])
  })

  it('numbers are compared and shown exactly', () => {
    const [before, after] = ['{"n":9007199254740992}', '{"n":9007199254740993}']
    expect(printed(before, after)).toBe(
      '[{"op":"replace","path":"/n","before":9007199254740992,"after":9007199254740993}]',
    )
    expect(view(json(before), json(after)).lines).toMatchObject([
      { name: 'n', before: [{ text: '9007199254740992' }], after: [{ text: '9007199254740993' }] },
    ])
  })

  it('leaves out ignored paths, in data and in headers', () => {
    const at = (time) =>
      json({ time, items: [{ seen: time, count: time }] }, { extras: { headers: { trace: time, tenant: time } } })
    expect(difference(at('1'), at('2'), ['/time', '/items/*/seen', 'headers:/trace'])).toMatchObject({
      changes: [{ path: '/items/0/count' }],
      headers: [{ path: '/tenant', before: '1', after: '2' }],
    })
  })
})

it('text is compared by line and word', () => {
  const lines = changedLines(view({ data: 'same\nthe order is late\ngone' }, { data: 'new\nsame\nthe order is paid' }))
  expect(lines).toMatchObject([
    { before: undefined, after: [{ text: 'new' }] },
    {
      before: [{ text: 'the order is ' }, { text: 'late', changed: true }],
      after: [{ text: 'the order is ' }, { text: 'paid', changed: true }],
    },
    { before: [{ text: 'gone' }], after: undefined },
  ])
})

it('a change at the end of a very long line or value is in sight', () => {
  const long = 'word '.repeat(5000)
  for (const wireOf of [(data) => ({ data }), (text) => json({ text })]) {
    const [{ after }] = changedLines(view(wireOf(`${long}late`), wireOf(`${long}paid`)))
    expect(after[0].text).toMatch(/^\(24,80\d unchanged characters\)/)
    expect(after[1]).toEqual({ text: 'paid', changed: true })
  }
})

it('binary is compared by byte', () => {
  expect(changedLines(view(binary([1, 2, 3, 4]), binary([1, 2, 255, 3, 4])))).toMatchObject([
    { name: '0002', before: undefined, after: [{ text: 'ff' }] },
  ])
})

describe('256 KiB payloads with nothing in common fall back to a coarser diff, and say so', () => {
  const noise = (label) => Array.from({ length: 8192 }, (_, n) => seededBytes(`${label} ${n}`))
  const words = (label) => noise(label).map((bytes) => bytes.toString('hex', 0, 15))
  it.each([
    ['JSON', (label) => json(words(label))],
    ['text', (label) => ({ data: words(label).join('\n') })],
    ['binary', (label) => binary(Buffer.concat(noise(label)))],
  ])('%s', (_, wireOf) => {
    const { coarse, lines, linesLeftOut } = view(wireOf('one'), wireOf('other'))
    expect({ coarse, shown: lines.length, more: linesLeftOut > 0 }).toEqual({ coarse: true, shown: 2000, more: true })
  })

  it('whose changes still give the later payload', () => {
    expect(changes(words('one'), words('other').slice(9)).reduce(apply, words('one'))).toEqual(words('other').slice(9))
  })
})
