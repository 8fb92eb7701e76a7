import type { Random } from '../random.ts'
import type { Script } from '../script.ts'
import { AGENT, AGENT_CHANNELS, EXCHANGES, stage, USER, withHeaders, wordByWord } from './cast.ts'

const channel = AGENT_CHANNELS.answers
const { say, append } = stage(channel)
const SOURCES = [
  { name: 'example.com', url: 'https://example.com/brewing-guide', title: 'Brewing guide' },
  { name: 'example.org', url: 'https://example.org/coffee-notes', title: 'Coffee notes' },
]

/** A message per response, with inline reasoning and citations. Now and then the user leaves before it ends. */
export function* answers(random: Random): Script {
  yield { from: AGENT, channel, presence: 'enter', data: { model: 'scripted' } }
  yield { from: 'scripted-user/laptop', channel, presence: 'enter', data: { device: 'laptop' } }
  yield { from: USER, channel, presence: 'enter', data: { device: 'phone' } }
  for (let count = 1; ; count++) {
    const { question, thought, answer } = random.pick(EXCHANGES)
    const headers = { promptId: `ask-${count}`, responseId: `answer-${count}` }
    const walksAway = count % 3 === 0
    yield say(USER, { name: 'user-input', data: { promptId: headers.promptId, text: question } })
    yield { wait: random.between(300, 900) }
    const reasoning = withHeaders('reasoning', headers, '')
    yield say(AGENT, reasoning)
    yield* wordByWord(random, thought, (word) => append(AGENT, reasoning, word), 60)

    const response = withHeaders('agent-response', headers, '')
    const devices = [USER, 'scripted-user/laptop'] as const
    yield say(AGENT, response)
    if (walksAway) for (const from of devices) yield { from, channel, presence: 'leave', data: {} }
    yield* wordByWord(random, answer, (word) => append(AGENT, response, word), walksAway ? 400 : 120)
    for (const [index, { 0: snippet, index: startOffset }] of [...answer.matchAll(/\S[^.]*\./g)]
      .slice(0, 2)
      .entries()) {
      const { name, ...source } = SOURCES[index] ?? {}
      const data = { ...source, startOffset, endOffset: startOffset + snippet.length, snippet }
      yield {
        from: AGENT,
        channel,
        annotate: 'publish',
        target: response,
        annotation: { type: 'citations:multiple.v1', name, data },
      }
    }
    yield say(AGENT, withHeaders('agent-response-complete', headers))
    yield { wait: random.between(12_000, 20_000) }
    if (walksAway)
      for (const from of devices) yield { from, channel, presence: 'enter', data: { device: from.split('/')[1] } }
  }
}
