import type { JobStatus } from '../../../shared/jobs.ts'
import { useApi } from '../../bridge/queries.ts'

/** The latest job that `matches`. */
export function useJob(matches: (job: JobStatus) => boolean): JobStatus | undefined {
  return useApi('jobs.list', {}).data?.findLast(matches)
}
