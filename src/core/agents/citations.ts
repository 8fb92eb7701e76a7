import type { Citation } from '../../shared/agents.ts'
import { talliesOf } from '../channel/summary.ts'
import { asNumber, asString } from '../codec/json.ts'
import type { Cited, Conversation } from './conversation.ts'
import type { AgentMessage } from './message.ts'
import type { AgentResponse, Part } from './response.ts'

export const CITATION_TYPE = 'citations:multiple.v1'

function citedAt({ cited }: Conversation, serial: string): Cited {
  const known = cited.get(serial) ?? { citations: [] }
  cited.set(serial, known)
  return known
}

export function addCitation(conversation: Conversation, annotation: AgentMessage): void {
  const serial = asString(annotation.wire.messageSerial)
  if (serial === undefined) return
  const cited = citedAt(conversation, serial)
  const { ref, name: source, clientId, fields } = annotation
  // A delete takes back all that its client said under that name.
  if (annotation.action === 'delete')
    cited.citations = cited.citations.filter((other) => other.source !== source || other.clientId !== clientId)
  else
    cited.citations.push({
      ref,
      source,
      clientId,
      url: asString(fields.url),
      title: asString(fields.title),
      startOffset: asNumber(fields.startOffset),
      endOffset: asNumber(fields.endOffset),
      snippet: asString(fields.snippet),
    })
}

/** A summary comes by itself, or on a message from history. */
export function addSummary(conversation: Conversation, { wire, serial, action }: AgentMessage): void {
  const tallies = talliesOf(wire)?.filter(({ type }) => type === CITATION_TYPE) ?? []
  if (serial !== undefined && (tallies.length > 0 || (action === 'summary' && conversation.cited.has(serial))))
    citedAt(conversation, serial).counts = tallies.map(({ name = '', count }) => [name, count])
}

/** A part's own citations. Those of a stream's start or stop go to its first text. */
export function citationsOf({ cited }: Conversation, response: AgentResponse, part: Part): Citation[] {
  if (cited.size === 0) return []
  const isFirst = part === response.parts.find(({ kind }) => kind === 'text')
  return [...response.serials]
    .filter((serial) => serial === part.serial || (isFirst && !response.parts.some((other) => other.serial === serial)))
    .flatMap((serial) => cited.get(serial)?.citations ?? [])
}

export function sourcesOf({ cited }: Conversation, response: AgentResponse): [source: string, count: number][] {
  const totals = new Map<string, number>()
  for (const serial of response.serials) {
    const { counts, citations = [] } = cited.get(serial) ?? {}
    for (const [source, count] of counts ?? citations.map(({ source = '' }) => [source, 1] as const))
      totals.set(source, (totals.get(source) ?? 0) + count)
  }
  return [...totals].filter(([, count]) => count > 0).sort(([, one], [, other]) => other - one)
}
