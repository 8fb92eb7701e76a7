import type { Finding, FindingMark } from '../../shared/findings.ts'
import type { RolePolicy } from '../../shared/roles.ts'
import { Transcript } from '../agents/transcript.ts'
import type { Observation, Observer, SeenFrame } from '../channel/observation.ts'
import { byUrgency, Groups } from './groups.ts'
import type { Watcher } from './rule.ts'
import { RULES } from './rules/index.ts'

/** Runs every rule over a capture, an observation at a time. */
export class Diagnosis implements Observer {
  readonly transcript = new Transcript()
  hasFrames = false
  readonly #settled = new Groups()
  readonly #watchers: (Watcher & { code: string })[]
  readonly #recordWatchers: Watcher[]
  #standing = new Groups()
  #lastHeard = 0

  constructor(ours: boolean) {
    this.#watchers = RULES.map(({ code, watch }) => ({
      code,
      ...watch((occurrence) => this.#settled.add(code, occurrence), { ours }),
    }))
    this.#recordWatchers = this.#watchers.filter((watcher) => watcher.record)
  }

  observe(observation: Observation): void {
    this.transcript.observe(observation)
    if ('item' in observation) for (const watcher of this.#recordWatchers) watcher.record?.(observation)
    else if ('frame' in observation) this.#frame(observation)
    else if ('marker' in observation) for (const watcher of this.#watchers) watcher.marker?.(observation)
    else for (const watcher of this.#watchers) watcher.change?.(observation)
  }

  findings(finished: boolean, policy?: RolePolicy): { findings: Finding[]; leftOut: number } {
    const present = { lastHeard: this.#lastHeard, transcript: this.transcript, finished, policy }
    const standing = (this.#standing = new Groups())
    for (const watcher of this.#watchers)
      for (const occurrence of watcher.standing?.(present) ?? []) standing.add(watcher.code, occurrence)
    return {
      findings: [...this.#settled.findings.values(), ...standing.findings.values()].sort(byUrgency),
      leftOut: this.#settled.leftOut + standing.leftOut,
    }
  }

  /** As of the last time that the findings were asked for. */
  markOf(ref: number): FindingMark | undefined {
    const mark = this.#settled.marks.get(ref) ?? this.#standing.marks.get(ref)
    return mark && { code: mark.code, severity: mark.severity }
  }

  #frame(seen: SeenFrame): void {
    const { frame, direction, socket } = seen.frame
    this.hasFrames = true
    if (direction === 'in') this.#lastHeard = Math.max(this.#lastHeard, seen.at ?? 0)
    for (const watcher of this.#watchers) {
      if (socket) watcher.socket?.(seen)
      else if (frame && direction === 'in') watcher.received?.(frame, seen)
      else if (frame) watcher.sent?.(frame, seen)
    }
  }
}
