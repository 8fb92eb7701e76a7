import type { Conversation } from '../../core/agents/conversation.ts'
import { LISTED, pageOf } from '../../core/agents/page.ts'
import { cancelReply, decisionReply, type Reply } from '../../core/agents/replies.ts'
import type { AgentResponse } from '../../core/agents/response.ts'
import { timingOf } from '../../core/agents/timing.ts'
import type { Transcript } from '../../core/agents/transcript.ts'
import { approvalView, isPending } from '../../core/agents/views.ts'
import { encode } from '../../core/codec/encode.ts'
import { ScopeError } from '../../shared/errors.ts'
import { startOf } from '../../shared/paging.ts'
import type { Receipt } from '../../shared/publishing.ts'
import { understand } from '../analysis/understanding.ts'
import { entryOfItem, itemOfEntry } from '../capture/entry.ts'
import { historyPages } from '../realtime/rest.ts'
import type { Session } from '../realtime/session.ts'
import type { Context, Handlers } from './context.ts'
import { readMessages } from './folds.ts'
import { messageRow } from './message-views.ts'
import { rolePolicyOf } from './role-policy.ts'

const MAX_CITATIONS = 1000

export function agentHandlers(context: Context): Handlers<'agents'> {
  const { scans, library, keyrings, sessions } = context

  async function find(
    capture: string,
    channel: string | undefined,
    id: string,
  ): Promise<[Transcript, Conversation, AgentResponse]> {
    const { transcript } = await understand(scans, capture)
    const conversation = transcript.on(channel)
    const response = conversation && transcript.responsesOn(conversation).find((each) => each.id === id)
    if (!conversation || !response) throw new ScopeError('not-found', 'There is no such response in this capture.')
    return [transcript, conversation, response]
  }

  /** Encrypted with the key of that name, as what it answers was. */
  async function send(
    session: Session,
    channel: string,
    { data, ...reply }: Reply,
    keyName?: string,
  ): Promise<Receipt> {
    const key = (await keyrings.forCapture(session.capture.meta)).keys.find(({ name }) => name === keyName)
    if (keyName !== undefined && !key)
      throw new ScopeError('not-found', `The key \`${keyName}\` is gone. Nothing was sent.`)
    const content = data === undefined ? {} : encode({ type: 'json', text: data }, 'msgpack', key)
    return { ...(await session.publisher.send(channel, { ...reply, ...content })), key: keyName }
  }

  return {
    async 'agents.conversation'({ capture, scope, from, count }) {
      const { transcript, progress } = await understand(scans, capture)
      return { ...progress, ...pageOf(transcript, scope, from, count) }
    },
    async 'agents.inbox'({ capture }) {
      const [{ transcript }, policy] = await Promise.all([understand(scans, capture), rolePolicyOf(context, capture)])
      const all = transcript.conversations.flatMap(({ approvals }) => [...approvals.values()])
      const pending = all.filter(isPending).sort((one, other) => (one.request?.time ?? 0) - (other.request?.time ?? 0))
      const decided = all
        .filter(({ decisions }) => decisions.length > 0)
        .sort((one, other) => (other.decisions[0]?.time ?? 0) - (one.decisions[0]?.time ?? 0))
      const viewsOf = (approvals: typeof all) =>
        approvals.slice(0, LISTED).map((each) => approvalView(transcript, each, policy))
      return {
        pending: viewsOf(pending),
        pendingCount: pending.length,
        decided: viewsOf(decided),
        decidedCount: decided.length,
        policy,
      }
    },
    async 'agents.timing'({ capture, channel, id }) {
      const [, conversation, response] = await find(capture, channel, id)
      return { timing: timingOf(conversation, response), rate: response.pace.perSecond.series() }
    },
    async 'agents.messages'({ capture: captureId, channel, id, from, count }) {
      const [transcript, , response] = await find(captureId, channel, id)
      const refs = response.refs.concat(transcript.threadOf(response)?.refs ?? [])
      const capture = await library.get(captureId)
      const start = startOf(from, count, refs.length)
      const entries = await capture.call('entries', refs.slice(start, start + count))
      return {
        total: refs.length,
        from: start,
        rows: readMessages(entries, await keyrings.forCapture(capture.meta)).map(messageRow),
      }
    },
    async 'agents.loadCitations'({ profile, channel, id }) {
      const { label, capture, connection, recorder } = sessions.get(profile)
      const [, conversation, response] = await find(label.capture, channel, id)
      for (const serial of [...response.serials].filter((each) => conversation.cited.has(each))) {
        const recorded = await capture.call('page', { kinds: ['annotation'], channel, serial }, 0, MAX_CITATIONS)
        const known = new Set(recorded.rows.map((entry) => itemOfEntry(entry).wire.serial))
        const query = { channel, of: 'annotations', serial, direction: 'forwards', limit: MAX_CITATIONS } as const
        for await (const { items } of historyPages(connection, query))
          for (const item of items)
            if (!known.has(item.wire.serial)) recorder.add(entryOfItem({ ...item, origin: 'history' }, Date.now()))
      }
      await recorder.flush()
    },
    async 'agents.decide'({ profile, channel, id, decision }) {
      const session = sessions.get(profile)
      await session.recorder.flush()
      const { transcript } = await understand(scans, session.label.capture)
      const approval = transcript.on(channel)?.approvals.get(id)
      if (!approval?.request) throw new ScopeError('not-found', 'That request was not seen in this session.')
      const { obstacle, decisions } = approvalView(
        transcript,
        approval,
        await rolePolicyOf(context, session.label.capture),
      )
      if (obstacle) throw new ScopeError('invalid', obstacle)
      const made = decisions.find(({ underRole }) => !underRole)
      if (made)
        throw new ScopeError(
          'exists',
          `It was already ${made.decision} by ${made.clientId ?? 'an unnamed client'}. Nothing was sent.`,
        )
      return send(session, channel, decisionReply(approval, decision), approval.key)
    },
    async 'agents.cancel'({ profile, channel, id, scope }) {
      const session = sessions.get(profile)
      const [, , response] = await find(session.label.capture, channel, id)
      return send(session, channel, cancelReply(response, scope))
    },
  }
}
