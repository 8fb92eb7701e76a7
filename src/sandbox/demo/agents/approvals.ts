import type { Random } from '../random.ts'
import type { Script } from '../script.ts'
import { AGENT, AGENT_CHANNELS, MANAGER, stage, USER, withHeaders, wordByWord } from './cast.ts'
import type { Ears } from './ears.ts'

const channel = AGENT_CHANNELS.approvals
const { say } = stage(channel)
/** The scripted manager answers what the operator has not, so that a demo left running stays healthy. */
const PATIENCE_MS = 150_000
const LOOK_MS = 200

/** An agent that stops before a tool call until someone decides. Every other request is in the older form. */
export function* approvals(random: Random, ears: Ears): Script {
  yield { from: AGENT, channel, presence: 'enter', data: { model: 'scripted' } }
  yield { from: USER, channel, presence: 'enter', data: { device: 'phone' } }
  for (let count = 1; ; count++) {
    const [id, responseId, older] = [`call-${count}`, `case-${count}`, count % 2 === 0]
    const order = `ord-${random.integer(1000, 9999)}`
    const token = (word: string) => say(AGENT, withHeaders('token', { responseId }, word))
    const text = older
      ? `Please send ${order} again, it never came.`
      : `The cups in ${order} arrived broken. Can I have my money back?`
    yield say(USER, withHeaders('user-input', { responseId }, { text }))
    yield say(AGENT, withHeaders('start', { responseId }))
    yield* wordByWord(random, 'I am sorry about that. I will ask for approval to put it right.', token)
    yield say(
      AGENT,
      older
        ? { name: 'approval-request', data: { requestId: id, action: 'resend_order', parameters: { order } } }
        : withHeaders(
            'approval-request',
            { toolCallId: id, responseId },
            { tool: 'issue_refund', arguments: { order, amount: 24.5 } },
          ),
    )

    for (let waited = 0; waited < PATIENCE_MS && !ears.decisions.has(id); waited += LOOK_MS) yield { wait: LOOK_MS }
    const decision = ears.decisions.get(id) ?? 'approved'
    if (!ears.decisions.has(id))
      yield say(
        MANAGER,
        older
          ? { name: 'approval-response', data: { requestId: id, decision } }
          : withHeaders('approval-response', { toolCallId: id }, { decision }),
      )
    if (older && decision === 'approved')
      yield say(AGENT, { name: 'tool-progress', data: { requestId: id, message: 'Sent to packing' } })
    yield* wordByWord(
      random,
      decision === 'approved'
        ? ' That was approved, and it is done.'
        : ' That was rejected, so a colleague will write to you.',
      token,
    )
    yield say(AGENT, withHeaders('stop', { responseId }))
    yield { wait: random.between(30_000, 45_000) }
  }
}
