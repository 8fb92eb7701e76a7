import { randomUUID } from 'node:crypto'
import type { ApiEvent } from '../../shared/api.ts'
import { toErrorData } from '../../shared/errors.ts'
import type { JobStatus } from '../../shared/jobs.ts'

const REMEMBERED = 50

/** `progress` takes the count so far, and says whether to go on. The work may end with a note. */
export type Work = (progress: (count: number) => boolean) => Promise<string | undefined | void>

/** Long work on a capture. What it has done when it is cancelled or fails stays done. */
export class Jobs {
  readonly #emit: (event: ApiEvent) => void
  readonly #jobs = new Map<string, JobStatus>()

  constructor(emit: (event: ApiEvent) => void) {
    this.#emit = emit
  }

  list(): JobStatus[] {
    return [...this.#jobs.values()]
  }

  start(subject: Pick<JobStatus, 'capture' | 'marker' | 'report' | 'replayTo'>, work: Work): JobStatus {
    const job: JobStatus = { ...subject, id: randomUUID(), state: 'running', count: 0 }
    this.#jobs.set(job.id, job)
    for (const { id, state } of this.list().slice(0, -REMEMBERED)) if (state !== 'running') this.#jobs.delete(id)
    this.#emit({ type: 'jobs' })
    void this.#run(job, work)
    return job
  }

  cancelAll(): void {
    for (const id of this.#jobs.keys()) this.cancel(id)
  }

  cancel(id: string): void {
    const job = this.#jobs.get(id)
    if (job?.state === 'running') job.state = 'cancelled'
    this.#emit({ type: 'jobs' })
  }

  async #run(job: JobStatus, work: Work): Promise<void> {
    try {
      const note = await work((count) => {
        job.count = count
        this.#emit({ type: 'jobs' })
        if (job.replayTo === undefined) this.#emit({ type: 'grew', capture: job.capture, reshaped: true })
        return job.state === 'running'
      })
      if (job.state === 'running') Object.assign(job, { state: 'done', note })
    } catch (error) {
      Object.assign(job, { state: 'failed', note: toErrorData(error).message })
    }
    this.#emit({ type: 'jobs' })
  }
}
