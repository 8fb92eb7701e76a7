import { toErrorInfo } from '../errors.ts'

/** Tries `attempt` for each of `subjects`, and reports on all of them under `label` (BAR2). */
export function batchResult(label: string, subjects: string[], attempt: (subject: string) => object) {
  const results = subjects.map((subject) => {
    try {
      return { [label]: subject, ...attempt(subject) }
    } catch (thrown) {
      return { [label]: subject, error: toErrorInfo(thrown) }
    }
  })
  const failureCount = results.filter((result) => 'error' in result).length
  return { successCount: results.length - failureCount, failureCount, results }
}
