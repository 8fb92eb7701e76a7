import type { Random } from '../random.ts'
import type { Post, Script } from '../script.ts'
import { AGENT, AGENT_CHANNELS, EXCHANGES, SECOND_AGENT, stage, wordByWord } from './cast.ts'

const { say } = stage(AGENT_CHANNELS.providers)
const LOOKUP = { name: 'search_catalogue', arguments: '{"query":"dark roast"}' }

function* anthropic(random: Random, id: string): Script {
  const { thought, answer } = random.pick(EXCHANGES)
  const event = (type: string, fields = {}): Post => say(AGENT, { name: type, data: { type, ...fields } })
  const blocks = [
    { block: { type: 'thinking' }, delta: 'thinking_delta', field: 'thinking', text: thought },
    { block: { type: 'text' }, delta: 'text_delta', field: 'text', text: answer.replace(/\..*/, '.') },
    {
      block: { type: 'tool_use', id: `${id}-call`, name: LOOKUP.name },
      delta: 'input_json_delta',
      field: 'partial_json',
      text: LOOKUP.arguments,
    },
  ]
  yield event('message_start', { message: { id, model: 'scripted' } })
  for (const [index, { block, delta, field, text }] of blocks.entries()) {
    yield event('content_block_start', { index, content_block: block })
    yield* wordByWord(random, text, (word) =>
      event('content_block_delta', { index, delta: { type: delta, [field]: word } }),
    )
    yield event('content_block_stop', { index })
  }
  yield event('message_stop')
}

function* openAi(random: Random, id: string): Script {
  const { answer } = random.pick(EXCHANGES)
  const event = (type: string, fields = {}): Post => say(SECOND_AGENT, { name: type, data: { type, ...fields } })
  yield event('response.created', { response: { id, model: 'scripted' } })
  yield { wait: random.between(300, 700) }
  yield event('response.output_item.done', {
    item: { type: 'function_call', id: `${id}-item`, call_id: `${id}-call`, ...LOOKUP },
  })
  yield* wordByWord(random, answer, (delta) =>
    event('response.output_text.delta', { item_id: `${id}-text`, content_index: 0, delta }),
  )
  yield event('response.completed', { response: { id } })
}

/** Stream events in the shapes of two providers' APIs. */
export function* providerEvents(random: Random): Script {
  for (let count = 1; ; count++) {
    yield* anthropic(random, `msg_scripted_${count}`)
    yield* openAi(random, `resp_scripted_${count}`)
    yield { wait: random.between(25_000, 40_000) }
  }
}
