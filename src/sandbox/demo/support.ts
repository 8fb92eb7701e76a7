import type * as Ably from 'ably'
import type { Random } from './random.ts'
import type { Act, Post, Publisher, Script } from './script.ts'

const TOPICS = [
  {
    tag: 'delivery',
    question: 'When will my order arrive?',
    answer: 'It was packed this morning and is on the van now, so it should be with you before six.',
    correction: 'It was packed this morning and goes out on the next van, so it should be with you tomorrow.',
  },
  {
    tag: 'brewing',
    question: 'How fine should I grind for the ceramic dripper?',
    answer: 'Start at about the size of table salt, and go finer if the cup tastes sour.',
    correction: 'Start at about the size of coarse sand, and go finer if the cup tastes sour.',
  },
  {
    tag: 'billing',
    question: 'Can I pause my coffee club subscription?',
    answer: 'Yes, for up to two months, from the subscription page of your account.',
    correction: 'Yes, for up to three months, from the subscription page of your account.',
  },
  {
    tag: 'returns',
    question: 'One of my cups arrived chipped. What now?',
    answer: 'Sorry about that. Send us a photo and we will post a new one today.',
    correction: 'Sorry about that. There is no need for a photo; we will post a new one today.',
  },
] as const

/** The questions that are waiting when the desk opens. */
const OPENING_QUEUE = 5

const post = (from: Publisher, act: Act): Post => ({ ...act, from, channel: 'mutable:support' })

/** The help desk: customers ask through the storefront, a bot streams an answer, and the desk looks it over. */
export function* support(random: Random): Script {
  for (let count = 1; ; count++) {
    yield { start: conversation(random, `tkt-${7300 + count}`) }
    yield { wait: count < OPENING_QUEUE ? random.between(600, 1200) : random.between(6000, 12_000) }
  }
}

function* conversation(random: Random, ticket: string): Script {
  const topic = random.pick(TOPICS)
  const extras = { headers: { ticket } }
  const question: Ably.Message = { name: 'question', data: topic.question, extras }
  yield post('storefront', { message: question })
  yield { wait: random.between(400, 900) }
  yield annotation('support-bot', question, { type: 'topic:distinct.v1', name: topic.tag })

  const [firstWord, ...words] = topic.answer.split(' ')
  const answer: Ably.Message = { name: 'answer', data: firstWord, extras }
  yield post('support-bot', { message: answer })
  for (const word of words) {
    yield { wait: random.between(60, 180) }
    yield post('support-bot', { change: 'appendMessage', target: answer, data: ` ${word}` })
  }

  yield* reactions(random, answer)
  yield { wait: random.between(1000, 3000) }
  if (random.chance(0.35)) {
    yield post('support-desk', { change: 'updateMessage', target: answer, data: topic.correction, why: 'Corrected' })
  }
  yield annotation('support-desk', question, { type: 'status:unique.v1', name: 'open' })
  yield { wait: random.between(1500, 4000) }
  yield annotation('support-desk', question, { type: 'status:unique.v1', name: 'resolved' })
  if (random.chance(0.15)) {
    yield post('storefront', { change: 'deleteMessage', target: question, data: '', why: 'Withdrawn by the customer' })
  }
}

function* reactions(random: Random, answer: Ably.Message): Script {
  const read = { type: 'read:flag.v1' }
  for (const reader of ['storefront', 'support-desk'] as const) {
    yield { wait: random.between(300, 900) }
    yield annotation(reader, answer, read)
    yield annotation(reader, answer, { type: 'views:total.v1' })
  }
  yield annotation('storefront', answer, { type: 'rating:multiple.v1', name: 'stars', count: random.integer(3, 5) })
  // The desk marks it unread, to come back to.
  if (random.chance(0.2)) yield post('support-desk', { annotate: 'delete', target: answer, annotation: read })
}

function annotation(from: Publisher, target: Ably.Message, fields: Ably.OutboundAnnotation): Post {
  return post(from, { annotate: 'publish', target, annotation: fields })
}
