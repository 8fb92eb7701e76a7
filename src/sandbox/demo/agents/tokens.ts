import type { Random } from '../random.ts'
import type { Publisher, Script } from '../script.ts'
import { AGENT, AGENT_CHANNELS, EXCHANGES, SECOND_AGENT, stage, withHeaders, wordByWord } from './cast.ts'

const { say } = stage(AGENT_CHANNELS.tokens)

function* respond(random: Random, agent: Publisher, responseId: string): Script {
  const { thought, answer } = random.pick(EXCHANGES)
  yield say(agent, withHeaders('start', { responseId }))
  yield stage(`${AGENT_CHANNELS.tokens}:${responseId}`).say(agent, { name: 'reasoning', data: thought })
  yield { wait: random.between(300, 900) }
  yield* wordByWord(random, answer, (word) => say(agent, withHeaders('token', { responseId }, word)), 200)
  yield say(agent, withHeaders('stop', { responseId }))
}

/** Two agents at once, a message per token, each with its reasoning in a thread. */
export function* tokenStreams(random: Random): Script {
  for (let count = 1; ; count += 2) {
    yield { start: respond(random, AGENT, `resp-${count}`) }
    yield { wait: random.between(500, 1500) }
    yield* respond(random, SECOND_AGENT, `resp-${count + 1}`)
    yield { wait: random.between(20_000, 30_000) }
  }
}
