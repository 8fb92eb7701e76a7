import { startFeed } from '../feed.ts'
import { CLI, type Result, type Workshop } from '../workshop.ts'
import { tailArgs } from './throughput.ts'

const SIZES = [100_000, 1_000_000]

export async function memory(workshop: Workshop): Promise<Result[]> {
  const feed = await startFeed({ flood: 0 })
  const capture = (): string[] => ['--capture', workshop.fresh('memory.channelscope')]
  const works: Record<string, (count: number) => Promise<string[]>> = {
    async record(count) {
      feed.plan = { flood: count }
      return [...tailArgs(feed.port, count), '--quiet', ...capture()]
    },
    import: async (count) => [CLI, 'import', await workshop.jsonLines(count), ...capture()],
    decrypt: async (count) => [CLI, 'decrypt', await workshop.jsonLines(count)],
  }
  const results: Result[] = []
  try {
    for (const [name, argsFor] of Object.entries(works)) {
      const [small = NaN, large = NaN] = await workshop.medians(
        SIZES.map((count) => async () => (await workshop.run(await argsFor(count))).megabytes),
      )
      results.push({
        work: `Memory to ${name} 1,000,000`,
        ours: `${Math.round(large)} MB`,
        baseline: `${Math.round(small)} MB (100,000)`,
        ratio: large / small,
        target: '1.5× or less, under 400 MB',
        met: large <= 1.5 * small && large < 400,
      })
    }
  } finally {
    feed.close()
  }
  return results
}
