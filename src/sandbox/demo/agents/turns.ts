import type { Random } from '../random.ts'
import type { Script } from '../script.ts'
import { branching, type Turn } from './branches.ts'
import { AGENT, AGENT_CHANNELS, stage, USER_ID, withHeaders, wordByWord } from './cast.ts'
import type { Ears } from './ears.ts'

const { say, append } = stage(AGENT_CHANNELS.turns)

function* turn(random: Random, ears: Ears, { id, question, answer, parent, forkOf }: Turn): Script {
  const common = { 'x-ably-turn-id': id, 'x-ably-turn-client-id': USER_ID }
  const branch = { ...(parent && { 'x-ably-parent': parent }), ...(forkOf && { 'x-ably-fork-of': forkOf }) }
  ears.currentTurn = id
  yield say(AGENT, withHeaders('x-ably-turn-start', common))
  if (question)
    yield say(
      AGENT,
      withHeaders('text', { ...common, ...branch, 'x-ably-role': 'user', 'x-ably-msg-id': `${id}-q` }, question),
    )
  yield { wait: random.between(300, 700) }

  const headers = {
    ...common,
    ...(question ? { 'x-ably-parent': `${id}-q` } : branch),
    'x-ably-role': 'assistant',
    'x-ably-msg-id': `${id}-a`,
    'x-ably-stream': 'true',
    'x-ably-stream-id': `${id}-text`,
    'x-ably-status': 'streaming',
  }
  const stream = withHeaders('text', headers, '')
  yield say(AGENT, stream)
  const pause = /-[12]$/.test(id) ? 60 : 350
  const whole = yield* wordByWord(
    random,
    answer,
    (word) => append(AGENT, stream, word, { headers }),
    pause,
    () => ears.cancelled.has(id),
  )
  yield append(AGENT, stream, '', { headers: { ...headers, 'x-ably-status': whole ? 'finished' : 'aborted' } })
  yield say(
    AGENT,
    withHeaders('x-ably-turn-end', { ...common, 'x-ably-turn-reason': whole ? 'complete' : 'cancelled' }),
  )
}

/** As AI Transport 0.0.1 writes them. */
export const turns = (random: Random, ears: Ears): Script =>
  branching(random, 'turn', (each) => turn(random, ears, each))
