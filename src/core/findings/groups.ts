import { SEVERITIES, type Finding, type FindingMark } from '../../shared/findings.ts'
import { MAX_EVIDENCE } from './evidence.ts'
import type { Occurrence } from './rule.ts'

const MAX_PER_RULE = 100
const MAX_MARKS = 100_000

/** Occurrences, with the repeats of each gathered into one finding. */
export class Groups {
  readonly findings = new Map<string, Finding>()
  readonly marks = new Map<number, FindingMark>()
  leftOut = 0
  readonly #perRule = new Map<string, number>()

  add(code: string, { severity, channel, subject, message, advice, evidence, count = 1, last }: Occurrence): void {
    const key = JSON.stringify([code, severity, channel, subject])
    let finding = this.findings.get(key)
    if (!finding) {
      const others = this.#perRule.get(`${code} ${severity}`) ?? 0
      if (others >= MAX_PER_RULE) return void (this.leftOut += count)
      this.#perRule.set(`${code} ${severity}`, others + 1)
      finding = {
        key,
        code,
        severity,
        channel,
        message,
        advice,
        evidence: [],
        count: 0,
        first: evidence[0]?.time,
        last,
      }
      this.findings.set(key, finding)
    }
    finding.count += count
    finding.last = last ?? evidence.at(-1)?.time ?? finding.last
    for (const piece of evidence) {
      if (finding.evidence.length < MAX_EVIDENCE && !finding.evidence.some(({ ref }) => ref === piece.ref))
        finding.evidence.push(piece)
      if (piece.kind === 'message' && this.marks.size < MAX_MARKS) this.marks.set(piece.ref, finding)
    }
  }
}

/** Errors first, then as they began. */
export const byUrgency = (one: Finding, other: Finding): number =>
  SEVERITIES.indexOf(one.severity) - SEVERITIES.indexOf(other.severity) || (one.first ?? 0) - (other.first ?? 0)
