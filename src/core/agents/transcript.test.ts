import * as fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { webAddress } from '../../shared/links.ts'
import { sealed, seededBytes } from '../../testing/messages.ts'
import {
  append,
  decision,
  heartbeat,
  observationsOf,
  observed,
  request,
  run,
  token,
  update,
} from '../../testing/observations.ts'
import { Chronological } from '../channel/chronological.ts'
import { transcriptLines } from './lines.ts'
import { pageOf } from './page.ts'
import { Transcript } from './transcript.ts'

const linesOf = (messages, policy?) => transcriptLines(observed(new Transcript(), messages), policy)
const viewOf = (messages) => pageOf(observed(new Transcript(), messages), {}, 0, 100)

describe('a message per token', () => {
  it('keeps interleaved responses apart, however they interleave and whatever comes twice', () => {
    const step = fc.record({ id: fc.constantFrom('a', 'b', 'c'), text: fc.string(), twice: fc.boolean() })
    fc.assert(
      fc.property(fc.array(step), (steps) => {
        const tokens = steps.flatMap(({ id, text, twice }, n) =>
          Array(twice ? 2 : 1).fill(token(id, 'token', text, { id: `t${n}` })),
        )
        const lines = linesOf([...['a', 'b', 'c'].map((id) => token(id, 'start')), ...tokens, token('b', 'stop')])
        const textOf = (id) => steps.flatMap((each) => (each.id === id ? each.text : [])).join('')
        expect(lines).toMatchObject(
          ['a', 'b', 'c'].map((id) => ({ id, text: textOf(id), status: id === 'b' ? 'complete' : 'streaming' })),
        )
      }),
    )
  })

  it('says that it is partial when its start, a stretch or a key is missing', () => {
    const [late, gapped, locked, whole] = viewOf([
      token('late', 'token', 'end.'),
      token('gapped', 'start'),
      { marker: { type: 'gap' }, channel: 'ai:chat' },
      token('locked', 'start'),
      token('locked', 'token', undefined, sealed(seededBytes(1), 'secret', 'utf-8/')),
      token('whole', 'start'),
    ]).responses
    expect([late, gapped, locked, whole].map(({ partial }) => partial)).toEqual([
      'Its start was missed',
      'The channel lost continuity while it streamed',
      '1 message of it could not be decoded',
      undefined,
    ])
  })

  it('times it from its prompt', () => {
    const [line] = linesOf([
      { name: 'user-input', data: { promptId: 'p', text: 'Hi' }, time: 0 },
      { name: 'start', headers: { responseId: 'r', promptId: 'p' }, time: 200 },
      ...[500, 600, 2500].map((time) => token('r', 'token', 'x', { time })),
      token('r', 'stop', undefined, { time: 2600 }),
    ])
    expect(line.timing).toEqual({ firstTokenMs: 500, longestStallMs: 1900, durationMs: 2400, pieces: 3, perSecond: 1 })
  })

  it('takes its reasoning from a thread, whichever comes first', () => {
    const thought = { channel: 'ai:chat:r:1', name: 'reasoning', data: 'Hmm.' }
    for (const messages of [
      [thought, token('r:1', 'start')],
      [token('r:1', 'start'), thought],
    ])
      expect(linesOf(messages)).toMatchObject([{ id: 'r:1', reasoning: 'Hmm.' }])
  })
})

describe('a message per response', () => {
  it('joins appends, replaces on update, and ends at its marker', () => {
    const messages = [
      { name: 'user-input', clientId: 'ada', data: { promptId: 'p', text: 'Why?' }, extras: { userClaim: 'user' } },
      { name: 'agent-response', serial: 's', data: '', headers: { promptId: 'p' } },
      append('s', 1, 'Bec'),
      update('s', 2, 'Because'),
      append('s', 3, ' so.'),
    ]
    expect(linesOf(messages)).toMatchObject([{ id: 's', status: 'streaming', prompt: 'Why?', text: 'Because so.' }])
    const [view] = viewOf([...messages, { name: 'agent-response-complete', headers: { promptId: 'p' } }]).responses
    expect(view).toMatchObject({ status: 'complete', prompt: { clientId: 'ada', role: 'user', ref: 1 }, messages: 5 })
  })

  it('takes any name once it grows, and leaves ordinary messages and edits alone', () => {
    expect(
      linesOf([
        { name: 'answer', serial: 'a', data: 'One' },
        { name: 'note', serial: 'b', data: 'Tpyo' },
        { name: 'message', serial: 'c', data: 'Hello, all' },
        { name: 'start', data: 'engine' },
        { name: 'paid', serial: 'd', data: { type: 'error' } },
        update('a', 1, 'One two'),
        update('b', 1, 'Typo'),
        append('a', 2, ' three'),
      ]),
    ).toMatchObject([{ id: 'a', text: 'One two three', partial: undefined }])
  })

  it('never doubles text, wherever history and the live stream overlap', () => {
    const words = ['a ', 'b ', 'c ', 'd ', 'e ', 'f ']
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 5 }), fc.nat(5), (fetched, overlap) => {
        const history = update('s', fetched, words.slice(0, fetched + 1).join(''), { name: 'response' })
        const live = words.map((word, n) => append('s', n, word)).slice(Math.max(0, fetched + 1 - overlap))
        expect(linesOf([history, ...live])).toMatchObject([{ text: words.join(''), partial: undefined }])
      }),
    )
    expect(linesOf([append('s', 4, 'e ')])).toMatchObject([{ text: 'e ', partial: true }])
  })

  it('reads history that was saved newest first', () => {
    const ordered = new Chronological(() => new Transcript())
    const messages = [token('r', 'start'), token('r', 'token', 'a'), token('r', 'token', 'b'), token('r', 'stop')]
    for (const observation of observationsOf(messages).reverse()) ordered.observe({ ...observation, at: undefined })
    expect(transcriptLines(ordered.model)).toMatchObject([{ text: 'ab', status: 'complete', partial: undefined }])
  })

  it('holds 100,000 appends, and tells a view how much it left out', () => {
    const appends = Array.from({ length: 100_000 }, (_, n) => append('s', n + 1, 'word '))
    const transcript = observed(new Transcript(), [{ name: 'response', serial: 's', data: '' }, ...appends])
    expect(transcriptLines(transcript)[0].text).toBe('word '.repeat(100_000))
    expect(pageOf(transcript, {}, 0, 1).responses[0].parts[0].leftOut).toBe(450_000)
  })

  it('has reasoning beside it, whole or appended, named or not, and tool calls', () => {
    const headers = { responseId: 'r' }
    expect(
      linesOf([
        { name: 'reasoning', data: 'First.', headers },
        { name: 'reasoning', serial: 't', data: 'Th', headers },
        append('t', 1, 'en.'),
        { name: 'tool_call', data: { name: 'add', args: '{"a":1}' }, headers: { ...headers, toolCallId: 'c' } },
        { name: 'tool_result', data: { name: 'add', result: 2 }, headers: { ...headers, toolCallId: 'c' } },
        { name: 'message', data: 'Done.', headers },
        { name: 'reasoning', serial: 'u', data: 'Loose' },
        { name: 'response', serial: 'v', data: 'Next.' },
        append('u', 1, ' end.'),
      ]),
    ).toMatchObject([
      {
        id: 'r',
        status: 'complete',
        reasoning: 'First.\nThen.',
        text: 'Done.',
        tools: [{ tool: 'add', arguments: { a: 1 } }],
      },
      { id: 'v', reasoning: 'Loose end.', text: 'Next.' },
    ])
  })

  it('has citations, less those taken back, and counts from a summary', () => {
    const cite = (name, fields = {}) => ({
      kind: 'annotation',
      type: 'citations:multiple.v1',
      messageSerial: 's',
      name,
      data: { url: `https://${name}/`, title: 'T', startOffset: 0, endOffset: 3, snippet: 'Sky' },
      ...fields,
    })
    const messages = [
      { name: 'response', serial: 's', data: 'Sky is blue.' },
      cite('a.example'),
      cite('b.example'),
      cite('b.example', { action: 1 }),
    ]
    expect(linesOf(messages)[0]).toMatchObject({
      citations: [{ source: 'a.example', url: 'https://a.example/', endOffset: 3 }],
      sources: { 'a.example': 1 },
    })
    const summary = {
      action: 4,
      serial: 's',
      annotations: { summary: { 'citations:multiple.v1': { 'a.example': { total: 3 } } } },
    }
    expect(linesOf([...messages, summary])[0].sources).toEqual({ 'a.example': 3 })
    const addresses = [
      'https://a.example/x',
      'javascript:alert(1)',
      'file:///etc/passwd',
      ' JAVASCRIPT:1',
      '//a.example',
      'https://a.example@b.example',
    ]
    expect(addresses.flatMap((url) => webAddress(url) ?? [])).toEqual(['https://a.example/x'])
  })
})

describe('approvals', () => {
  it('matches each form, with arguments as an object or as text', () => {
    expect(
      linesOf([
        request('a', { tool: 'refund', arguments: { amount: 5 } }),
        request('b', { name: 'publish', arguments: '{"title":"x"}' }),
        { name: 'approval-request', data: { requestId: 'c', action: 'deploy', parameters: { to: 'eu' } } },
        request('a', { tool: 'refund', arguments: { amount: 5000 } }),
        decision('a', 'approved', 'admin'),
        decision('a', 'rejected', 'admin'),
        decision('b', 'perhaps'),
        { name: 'approval-response', clientId: 'lead', data: { requestId: 'c', decision: 'rejected' } },
      ]),
    ).toMatchObject([
      {
        toolCallId: 'a',
        tool: 'refund',
        arguments: { amount: 5 },
        decision: 'approved',
        decidedBy: 'manager',
        role: 'admin',
        laterDecisions: [{ decision: 'rejected' }],
      },
      { toolCallId: 'b', tool: 'publish', arguments: { title: 'x' }, decision: 'pending' },
      { toolCallId: 'c', tool: 'deploy', arguments: { to: 'eu' }, decision: 'rejected', decidedBy: 'lead' },
    ])
  })

  it.each([
    ['refund', 'admin', undefined],
    ['refund', 'editor', true],
    ['refund', 'root', true],
    ['refund', undefined, true],
    ['search', 'editor', undefined],
    ['search', 'intruder', true],
  ])('on %s by the role %s, under-role is %s', (tool, role, underRole) => {
    const policy = {
      order: ['editor', 'admin'],
      minimums: [
        { tool: 'refund', role: 'admin' },
        { tool: '*', role: 'editor' },
      ],
    }
    expect(linesOf([request('a', { tool }), decision('a', 'approved', role)], policy)[0].underRole).toBe(underRole)
  })
})

describe('turns of AI Transport 0.0.1', () => {
  const of = (id, name, headers = {}, fields = {}) => ({
    name,
    headers: Object.fromEntries(
      Object.entries({ 'turn-id': id, ...headers }).map(([key, value]) => [`x-ably-${key}`, value]),
    ),
    ...fields,
  })
  const turn = (id, prompt, answer, links = {}) => [
    of(id, 'x-ably-turn-start', { 'turn-client-id': 'ada' }),
    ...(prompt ? [of(id, 'text', { role: 'user', 'msg-id': `${id}q`, ...links }, { data: prompt })] : []),
    of(
      id,
      'text',
      { role: 'assistant', 'msg-id': `${id}a`, ...(prompt ? { parent: `${id}q` } : links) },
      { serial: id, data: '' },
    ),
    append(id, 1, answer),
    of(id, 'x-ably-turn-end', { 'turn-reason': 'complete' }),
  ]

  it('makes a tree of edits and regenerations', () => {
    const { responses } = viewOf([
      ...turn('1', 'Q1', 'A1'),
      ...turn('2', 'Q2', 'A2', { parent: '1a' }),
      ...turn('3', undefined, 'A1 again', { parent: '1q', 'fork-of': '1a' }),
      ...turn('4', 'Q2 edited', 'A4', { parent: '1a', 'fork-of': '2q' }),
      ...turn('5', 'Q5', 'A5', { parent: '3a' }),
    ])
    expect(
      responses.map(({ id, depth, branch, prompt, parts }) => [id, depth, branch, prompt.text, parts[0].text]),
    ).toEqual([
      ['1', 0, undefined, 'Q1', 'A1'],
      ['3', 1, 'regenerate', 'Q1', 'A1 again'],
      ['5', 1, undefined, 'Q5', 'A5'],
      ['2', 0, undefined, 'Q2', 'A2'],
      ['4', 1, 'edit', 'Q2 edited', 'A4'],
    ])
  })

  it('times a regeneration from its own start, however old the prompt', () => {
    const from = (start, messages) => messages.map((message, index) => ({ ...message, time: start + index * 100 }))
    const lines = linesOf([
      ...from(0, turn('1', 'Q1', 'A1')),
      ...from(60_000, turn('2', undefined, 'A1 again', { parent: '1q', 'fork-of': '1a' })),
    ])
    expect(lines.map(({ timing }) => timing.firstTokenMs)).toEqual([200, 200])
  })

  it.each([
    [{ 'x-ably-cancel-turn-id': 'b' }, [undefined, 'this turn']],
    [{ 'x-ably-cancel-own': 'true' }, ['their own turns', undefined]],
    [{ 'x-ably-cancel-client-id': 'bo' }, [undefined, 'the turns of bo']],
    [{ 'x-ably-cancel-all': 'true' }, ['all turns', 'all turns']],
  ])('knows whose turns %j cancels', (headers, scopes) => {
    const starts = [
      of('a', 'x-ably-turn-start', { 'turn-client-id': 'ada' }),
      of('b', 'x-ably-turn-start', { 'turn-client-id': 'bo' }),
    ]
    const { responses } = viewOf([...starts, { name: 'x-ably-cancel', clientId: 'ada', headers }])
    expect(responses.map(({ cancel }) => cancel?.scope)).toEqual(scopes)
  })
})

it('counts only the latest attempt at a step of a run, and gives its error', () => {
  const step = { 'run-id': 'r', 'step-id': 's' }
  expect(
    linesOf([
      run('ai-run-start', { 'run-id': 'r' }),
      ...['1', '2'].flatMap((serial) => [
        run('ai-step-start', step, undefined, { serial }),
        run(
          'ai-output',
          { ...step, 'step-start-serial': serial },
          { kind: 'text' },
          { serial: `${serial}a`, data: `Try ${serial}` },
        ),
      ]),
      run('ai-run-end', { 'run-id': 'r', 'run-reason': 'error', 'error-message': 'Overloaded' }),
    ]),
  ).toMatchObject([{ text: 'Try 2', status: 'error', error: 'Overloaded' }])
})

it("reads two providers' events at once", () => {
  const from = (connectionId) => (type, fields) => ({ connectionId, data: { type, ...fields } })
  const [one, other] = [from('c1'), from('c2')]
  expect(
    linesOf([
      one('message_start', { message: { id: 'msg' } }),
      other('response.created', { response: { id: 'resp' } }),
      one('content_block_delta', { index: 0, delta: { type: 'thinking_delta', thinking: 'Hm' } }),
      other('response.reasoning_summary_text.delta', { item_id: 'r', delta: 'Well' }),
      one('content_block_delta', { index: 1, delta: { type: 'text_delta', text: 'Hi' } }),
      one('content_block_start', { index: 2, content_block: { type: 'tool_use', id: 't', name: 'look' } }),
      ...['{"q":', '1}'].map((json) =>
        one('content_block_delta', { index: 2, delta: { type: 'input_json_delta', partial_json: json } }),
      ),
      other('response.output_text.delta', { item_id: 'm', delta: 'Hel' }),
      other('response.output_text.done', { item_id: 'm', text: 'Hello' }),
      other('response.output_item.added', { item: { type: 'function_call', id: 'f', call_id: 'c', name: 'add' } }),
      other('response.function_call_arguments.delta', { item_id: 'f', delta: '{"a":2}' }),
      one('message_stop'),
      other('response.failed', { response: { error: { message: 'Too long' } } }),
    ]),
  ).toMatchObject([
    {
      id: 'msg',
      status: 'complete',
      reasoning: 'Hm',
      text: 'Hi',
      tools: [{ toolCallId: 't', tool: 'look', arguments: { q: 1 } }],
    },
    {
      id: 'resp',
      status: 'error',
      error: 'Too long',
      reasoning: 'Well',
      text: 'Hello',
      tools: [{ tool: 'add', arguments: { a: 2 } }],
    },
  ])
})

it('tells a stalled stream from one that waits, has no end marker, or is no longer heard', () => {
  const standingAfter = (ms, ...messages) => linesOf([...messages, heartbeat(ms)])[0].standing
  const start = token('r', 'start')
  expect([10_000, 20_000, 200_000].map((ms) => standingAfter(ms, start))).toEqual([undefined, 'stalled', 'never-ended'])
  expect(standingAfter(200_000, start, request('a', { tool: 'x' }))).toBe('waiting')
  const decided = [start, request('a', { tool: 'x' }), { ...decision('a', 'approved'), time: 195_000 }]
  expect([200_000, 220_000].map((ms) => standingAfter(ms, ...decided))).toEqual([undefined, 'stalled'])
  expect(standingAfter(200_000, { name: 'response', serial: 's', data: '' }, append('s', 1, 'x'))).toBe('quiet')
  expect(standingAfter(200_000, start, { channel: 'ai:chat', change: { current: 'detached' } })).toBeUndefined()
})

it('knows who is there, and when every user has left a response that still streams', () => {
  const presence = (action, clientId, connectionId, data = {}) => ({
    kind: 'presence',
    action,
    clientId,
    connectionId,
    data,
  })
  const entered = [
    presence(2, 'agent', 'a'),
    presence(2, 'ada', 'p', { device: 'phone' }),
    presence(2, 'ada', 'l', { device: 'laptop' }),
    token('r', 'start'),
  ]
  expect(viewOf([...entered, presence(3, 'ada', 'p')]).rooms).toMatchObject([
    {
      abandoned: false,
      attendees: [{ kind: 'agent' }, { clientId: 'ada', kind: 'user', devices: [{ label: 'laptop' }] }],
    },
  ])
  const left = [...entered, presence(3, 'ada', 'p'), presence(3, 'ada', 'l')]
  expect([left, [...left, token('r', 'stop')]].map((messages) => viewOf(messages).rooms[0].abandoned)).toEqual([
    true,
    false,
  ])
})

it('survives any mixture of names, headers and payloads', () => {
  const id = fc.constantFrom('a', 'b', 7, '__proto__')
  const headers = fc.dictionary(
    fc.constantFrom(
      'responseId',
      'promptId',
      'toolCallId',
      'x-ably-turn-id',
      'x-ably-msg-id',
      'x-ably-parent',
      'x-ably-fork-of',
    ),
    id,
  )
  const transport = fc.dictionary(
    fc.constantFrom('run-id', 'parent', 'fork-of', 'msg-regenerate', 'codec-message-id', 'input-codec-message-id'),
    id,
  )
  const message = fc.record({
    name: fc.constantFrom(
      ...'start token stop reasoning response prompt approval-request approval-response tool_call text x-ably-turn-start ai-run-start ai-input ai-output ai-cancel'.split(
        ' ',
      ),
    ),
    action: fc.constantFrom(0, 1, 2, 4, 5),
    serial: id,
    data: fc.oneof(fc.string(), fc.jsonValue({ maxDepth: 2 })),
    extras: fc.oneof(fc.record({ headers, ai: fc.record({ transport }) }), fc.jsonValue({ maxDepth: 2 })),
  })
  fc.assert(
    fc.property(fc.array(message, { maxLength: 30 }), (messages) => {
      expect(viewOf(messages).responseCount).toBe(linesOf(messages).filter((line) => 'status' in line).length)
    }),
  )
})
