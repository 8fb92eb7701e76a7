import { setTimeout as wait } from 'node:timers/promises'
import { withHost, type Host } from '../host.ts'
import { NEEDLE } from '../messages.ts'
import { median, type Result, type Workshop } from '../workshop.ts'
import { against, type Baseline } from './throughput.ts'

const [SMALL, LARGE] = [10_000, 1_000_000]
const ROWS = 90
const OPENINGS = 15

async function msOf(work: () => Promise<unknown>): Promise<number> {
  const started = performance.now()
  await work()
  return performance.now() - started
}

async function open({ call }: Host, path: string): Promise<string> {
  return (await call('captures.open', { path }))?.capture ?? ''
}

export async function search(workshop: Workshop, script: Baseline): Promise<Result[]> {
  const path = await workshop.capture(LARGE)
  const firsts: number[] = []
  const once = (): Promise<number> =>
    withHost(workshop, async (host) => {
      const searched = { capture: await open(host, path), scope: {}, search: { query: NEEDLE.word } }
      // The window looks for findings in whatever it opens.
      await host.call('findings.list', searched)
      const started = performance.now()
      while ((await host.call('messages.page', { ...searched, from: 0, count: ROWS })).rows.length === 0);
      firsts.push(performance.now() - started)
      for (;;) {
        const [{ state, matches }] = await Promise.all([
          host.call('search.status', searched),
          host.call('findings.list', searched),
        ])
        if (state === 'done' && matches !== Math.ceil(LARGE / NEEDLE.every))
          throw new Error(`The search found ${matches}`)
        if (state === 'done') return performance.now() - started
        await wait(50)
      }
    })
  const [ms = NaN] = await workshop.medians([once])
  const first = median(firsts)
  return [
    against('Search 1,000,000', (LARGE * 1000) / ms, script, 8),
    {
      work: 'Its first results',
      ours: `${Math.round(first)} ms`,
      baseline: '',
      target: 'in 200 ms',
      met: first <= 200,
    },
  ]
}

export async function paging(workshop: Workshop): Promise<Result[]> {
  const sizes = [
    { count: SMALL, path: await workshop.capture(SMALL), openings: [] as number[], jumps: [] as number[] },
    { count: LARGE, path: await workshop.capture(LARGE), openings: [] as number[], jumps: [] as number[] },
  ] as const
  await withHost(workshop, async (host) => {
    for (let round = 0; round < OPENINGS; round++) {
      for (const { count, path, openings, jumps } of sizes) {
        let capture = ''
        const page = (from: number): Promise<unknown> =>
          host.call('messages.page', { capture, scope: {}, view: 'folded', from, count: ROWS })
        openings.push(
          await msOf(async () => {
            capture = await open(host, path)
            await Promise.all([host.call('captures.summary', { id: capture }), page(0)])
          }),
        )
        for (let jump = 1; jump <= 10; jump++)
          jumps.push(await msOf(() => page(Math.floor(count * (((round * 10 + jump) * 0.618) % 1)))))
        // For a file outside the data folder, this only closes it.
        await host.call('captures.remove', { id: capture })
      }
    }
  })
  return (['openings', 'jumps'] as const).map((measure) => {
    const [small, large] = [median(sizes[0][measure]), median(sizes[1][measure])]
    const work = measure === 'jumps' ? 'Jump in 1,000,000' : 'Open 1,000,000'
    return {
      work,
      ours: `${large.toFixed(1)} ms`,
      baseline: `${small.toFixed(1)} ms (10,000)`,
      ratio: large / small,
      target: '2× or less',
      met: large <= 2 * small,
    }
  })
}
