import { explainCodesIn } from '../../shared/error-codes.ts'
import type { Finding } from '../../shared/findings.ts'
import { escapeControls, plural } from '../../shared/text.ts'
import { redactText } from '../formats/redact.ts'
import { moment, named } from './evidence.ts'

const REPORTED_EVIDENCE = 5

/** Outside its names, which are code spans, nothing in a sentence may act as Markdown. */
const inert = (sentence: string): string =>
  escapeControls(sentence)
    .split(/(`[^`]*`)/)
    .map((part, index) => (index % 2 ? part : part.replace(/[\\`*_[\]<>&|~!#@]|:(?=\/\/)/g, '\\$&')))
    .join('')

function section({ code, severity, channel, message, advice, evidence, count, first, last }: Finding): string[] {
  return [
    `## ${severity}: ${code}${channel === undefined ? '' : ` on ${named(channel)}`}`,
    inert(message) + (count > 1 ? ` ${plural(count, 'time')}, from ${moment(first)} to ${moment(last)}.` : ''),
    ...explainCodesIn(message),
    `Next: ${inert(advice)}`,
    evidence
      .slice(0, REPORTED_EVIDENCE)
      .map(({ time, note, id }) => `- ${moment(time)}: ${inert(note)}${id === undefined ? '' : ` (${named(id)})`}`)
      .join('\n'),
  ]
}

/** For a support ticket. It names channels, clients and message ids, and holds no payload or secret. */
export function markdownReport(findings: Finding[], leftOut: number): string {
  const summary = `${plural(findings.length, 'finding')}${leftOut > 0 ? `, and ${plural(leftOut, 'more occurrence')} not listed` : ''}. Times are in UTC.`
  return redactText(`${['# Channelscope findings', summary, ...findings.flatMap(section)].join('\n\n')}\n`)
}
