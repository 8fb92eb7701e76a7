import type * as Ably from 'ably'
import type { Random } from '../random.ts'
import type { Script } from '../script.ts'
import { branching, type Turn } from './branches.ts'
import { AGENT, AGENT_CHANNELS, stage, USER, USER_ID, wordByWord } from './cast.ts'
import type { Ears } from './ears.ts'

const { say, append } = stage(AGENT_CHANNELS.runs)

const message = (name: string, transport: object, kind?: string, data?: string): Ably.Message => ({
  name,
  data,
  extras: { ai: { transport, ...(kind && { codec: { kind } }) } },
})

function* run(random: Random, ears: Ears, { id, question, answer, parent, forkOf }: Turn): Script {
  const inputId = `${id}-q`
  const common = { 'run-id': id, 'run-client-id': USER_ID, 'input-codec-message-id': inputId }
  const input = { 'codec-message-id': inputId, ...(parent && { parent }) }
  const asked = question
    ? { ...input, role: 'user', ...(forkOf && { 'fork-of': forkOf }) }
    : { ...input, 'msg-regenerate': forkOf }
  yield say(USER, message('ai-input', asked, question ? 'user-message' : 'regenerate', question))
  yield { wait: random.between(200, 500) }
  yield say(
    AGENT,
    message('ai-run-start', { ...common, ...(question ? { parent: inputId } : { parent, 'msg-regenerate': forkOf }) }),
  )
  yield { wait: random.between(300, 700) }

  const transport = {
    ...common,
    role: 'assistant',
    'codec-message-id': `${id}-a`,
    stream: 'true',
    'stream-id': `${id}-text`,
  }
  const output = (status: string): Ably.Message => message('ai-output', { ...transport, status }, 'output_text', '')
  const stream = output('streaming')
  yield say(AGENT, stream)
  const pause = /-[12]$/.test(id) ? 60 : 350
  const whole = yield* wordByWord(
    random,
    answer,
    (word) => append(AGENT, stream, word, stream.extras),
    pause,
    () => ears.cancelled.has(id),
  )
  const reason = whole ? 'complete' : 'cancelled'
  yield append(AGENT, stream, '', output(reason).extras)
  yield say(AGENT, message('ai-run-end', { ...common, 'run-reason': reason }))
}

/** As AI Transport 0.8 writes them. */
export const runs = (random: Random, ears: Ears): Script => branching(random, 'run', (each) => run(random, ears, each))
