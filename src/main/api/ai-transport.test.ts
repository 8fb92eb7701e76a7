import { createAgentSession, createClientSession } from '@ably/ai-transport'
import { ResponsesCodec as codec } from '@ably/ai-transport/openai'
import { expect, it } from 'vitest'
import { bench } from '../../testing/bench.ts'
import { startCli, vaultEnv } from '../../testing/cli.ts'
import { connectedConsole } from '../../testing/console.ts'

const channelName = 'ai:chat'

const ask = (text: string) =>
  codec.createUserMessage({
    role: 'user',
    items: [{ type: 'message', role: 'user', content: [{ type: 'input_text', text }] }],
  })
const textOf = ({ items }) => items.flatMap(({ content }) => content.map(({ text }) => text)).join('')

/** A model's events. It stops after the words if told to `hang`. */
function answer(id: string, words: string[], hang = false) {
  const place = { item_id: id, output_index: 0, content_index: 0 }
  return new ReadableStream({
    start(stream) {
      stream.enqueue({
        type: 'response.output_item.added',
        output_index: 0,
        item: { type: 'message', id, role: 'assistant', status: 'in_progress', content: [] },
      })
      stream.enqueue({
        type: 'response.content_part.added',
        ...place,
        part: { type: 'output_text', text: '', annotations: [] },
      })
      for (const delta of words) stream.enqueue({ type: 'response.output_text.delta', ...place, delta })
      if (hang) return
      stream.enqueue({ type: 'response.output_text.done', ...place, text: words.join('') })
      stream.close()
    },
  })
}

it.each(['json', 'msgpack'])(
  'has the view that the AI Transport SDK has, live, late and at the command line, over %s',
  async (format) => {
    const live = await connectedConsole({ format, clientId: 'operator' })
    const { sandbox } = live
    await live.attach(channelName)
    const ui = createClientSession({ client: bench.client(sandbox, { clientId: 'ada' }), channelName, codec })
    const bot = createAgentSession({ client: bench.client(sandbox, { clientId: 'bot' }), channelName, codec })
    await Promise.all([ui.connect(), bot.connect()])
    const responsesOf = async ({ call, capture }) =>
      (await call('agents.conversation', { capture, scope: {}, from: 0, count: 50 })).responses

    /** What the SDK shows for each run, while that run's branch is the selected one. */
    const theirs = []
    async function serve(asked, events, meanwhile = async (_id: string) => {}) {
      const job = bot.createRun(asked.toInvocation())
      await job.start()
      const [{ reason }] = await Promise.all([job.pipe(events), meanwhile(job.runId)])
      await job.end({ reason })
      await expect.poll(() => ui.view.run(job.runId)?.status).toBe(reason)
      const [prompt, reply] = ui.view.getMessages().slice(-2)
      theirs.push({ id: job.runId, status: reason, prompt: textOf(prompt.message), text: textOf(reply.message) })
      return { prompt: prompt.codecMessageId, reply: reply.codecMessageId }
    }
    const heard = (text: string) =>
      expect
        .poll(async () => (await responsesOf(live)).flatMap(({ parts }) => parts.map((part) => part.text)))
        .toContain(text)

    const first = await serve(await ui.view.send(ask('Ping?')), answer('m1', ['Po', 'ng', '!']))
    await serve(await ui.view.regenerate(first.reply), answer('m2', ['Pong ', 'again']))
    expect(ui.view.branchSelection(first.reply).siblings.map(textOf)).toEqual(['Pong!', 'Pong again'])
    await serve(await ui.view.edit(first.prompt, ask('Ping, edited?')), answer('m3', ['Edited ', 'pong']))
    const cancelled = await ui.view.send(ask('Go on'))
    await serve(cancelled, answer('m4', ['And ', 'then'], true), () => heard('And then').then(() => cancelled.cancel()))
    await live.unlock()
    await serve(await ui.view.send(ask('Once more')), answer('m5', ['Stop ', 'me'], true), (id) =>
      heard('Stop me').then(() => live.call('agents.cancel', { profile: live.profile, channel: channelName, id })),
    )
    expect(theirs.map(({ status }) => status)).toEqual(['complete', 'complete', 'complete', 'cancelled', 'cancelled'])

    const late = await connectedConsole({ format }, sandbox)
    await late.attach(channelName, { rewind: '3' })
    await late.finished(late.call('history.loadEarlier', { profile: late.profile, channel: channelName }))
    for (const each of [live, late]) {
      const ours = async () =>
        (await responsesOf(each)).map(({ id, status, prompt, parts }) => ({
          id,
          status,
          prompt: prompt?.text,
          text: parts.map(({ text }) => text).join(''),
        }))
      await expect.poll(ours).toEqual(theirs)
      expect(
        (await responsesOf(each)).map(({ depth, branch, cancel, partial }) => [
          depth,
          branch,
          cancel?.clientId,
          partial,
        ]),
      ).toEqual([
        [0, undefined, undefined, undefined],
        [1, 'regenerate', undefined, undefined],
        [1, 'edit', undefined, undefined],
        [1, undefined, 'ada', undefined],
        [1, undefined, 'operator', undefined],
      ])
    }

    const { path } = await live.call('captures.summary', { id: live.capture })
    const { records, code } = await startCli(bench, ['transcript', path], vaultEnv(bench.folder())).ended
    expect({ code, records }).toMatchObject({ code: 0, records: theirs })
    expect(records.map(({ forkOf }) => forkOf)).toEqual([undefined, first.reply, first.prompt, undefined, undefined])
    expect(records.map(({ replaces }) => replaces)).toEqual([
      undefined,
      theirs[0].id,
      theirs[0].id,
      undefined,
      undefined,
    ])
  },
)
