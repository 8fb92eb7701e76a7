import { markdownReport } from '../../core/findings/report.ts'
import type { FindingList } from '../../shared/findings.ts'
import { understand } from '../analysis/understanding.ts'
import type { Context, Handlers } from './context.ts'
import { rolePolicyOf } from './role-policy.ts'

export function findingHandlers(context: Context): Handlers<'findings'> {
  const { scans, sessions, emit } = context
  const announced = new Map<string, string>()

  async function list(capture: string): Promise<FindingList> {
    const [{ diagnosis, progress }, policy] = await Promise.all([
      understand(scans, capture),
      rolePolicyOf(context, capture),
    ])
    const found = diagnosis.findings(!sessions.recording(capture) && progress.state === 'done', policy)
    // The lists have marks to draw on rows that they already hold.
    const shape = found.findings.map(({ key, evidence }) => `${key}${evidence.length}`).join()
    if (shape !== (announced.get(capture) ?? '')) emit({ type: 'scanned', capture, reshaped: true })
    announced.set(capture, shape)
    return { ...progress, ...found, hasFrames: diagnosis.hasFrames }
  }

  return {
    'findings.list': ({ capture }) => list(capture),
    async 'findings.report'({ capture }) {
      const { findings, leftOut } = await list(capture)
      return { markdown: markdownReport(findings, leftOut) }
    },
  }
}
