import type { Finding } from '../../../shared/findings.ts'

const MIN_GATHERED = 3

/** Findings of one rule and severity, each on another channel. */
export type Alike = [Finding, ...Finding[]]

/** One lost connection is a finding on every channel. Gathered, they leave room for the other causes. */
export function acrossChannels(findings: Finding[]): Alike[] {
  const groups: Alike[] = []
  for (const finding of findings) {
    const { code, severity, channel } = finding
    const fits = (other: Finding): boolean =>
      other.code === code && other.severity === severity && other.channel !== undefined && other.channel !== channel
    const group = channel === undefined ? undefined : groups.find((alike) => alike.every(fits))
    if (group) group.push(finding)
    else groups.push([finding])
  }
  return groups.flatMap((alike) => (alike.length < MIN_GATHERED ? alike.map((one): Alike => [one]) : [alike]))
}
