import { targetOptions } from '../../src/shared/endpoint.ts'
import { prepareFlood, startFeed } from '../feed.ts'
import { CLI, perSecond, type Result, type Workshop } from '../workshop.ts'

const COUNT = 200_000

export interface Baseline {
  rate: number
  name: string
}

export function against(work: string, rate: number, { rate: base, name }: Baseline, times: number): Result {
  return {
    work,
    ours: perSecond(rate),
    baseline: `${perSecond(base)} (${name})`,
    ratio: rate / base,
    target: `${times}× or more`,
    met: rate / base >= times,
  }
}

function fastest(names: string[], seconds: number[]): Baseline {
  const least = Math.min(...seconds)
  return { rate: COUNT / least, name: names[seconds.indexOf(least)] ?? '' }
}

const timed = (workshop: Workshop, args: () => string[], node?: string) => async (): Promise<number> =>
  (await workshop.run(args(), node)).seconds

/** Our `decrypt`, and the script that a search is held against too. */
export async function decryptRates(workshop: Workshop): Promise<{ rate: number; script: Baseline }> {
  const file = await workshop.jsonLines(COUNT)
  const scripts = [...workshop.nodes.values()].map((node) =>
    timed(workshop, () => ['bench/baselines/decrypt.js', file], node),
  )
  const [ours = NaN, ...theirs] = await workshop.medians([timed(workshop, () => [CLI, 'decrypt', file]), ...scripts])
  return { rate: COUNT / ours, script: fastest([...workshop.nodes.keys()], theirs) }
}

export const tailArgs = (port: number, count: number): string[] => [
  CLI,
  'tail',
  'orders',
  '--count',
  `${count}`,
  '--endpoint',
  '127.0.0.1',
  '--port',
  `${port}`,
  '--no-tls',
]

export async function tail(workshop: Workshop): Promise<Result[]> {
  const feed = await startFeed({ flood: COUNT })
  try {
    const target = targetOptions({ endpoint: '127.0.0.1', port: feed.port, tls: false })
    const bare = [...workshop.nodes].flatMap(([version, node]) =>
      [false, true].map((useBinaryProtocol) => {
        prepareFlood(useBinaryProtocol)
        const args = ['bench/baselines/subscribe.js', JSON.stringify({ ...target, useBinaryProtocol }), `${COUNT}`]
        return {
          name: `${version}, ${useBinaryProtocol ? 'msgpack' : 'JSON'}`,
          measure: timed(workshop, () => args, node),
        }
      }),
    )
    const [stored = NaN, printed = NaN, ...theirs] = await workshop.medians([
      timed(workshop, () => [
        ...tailArgs(feed.port, COUNT),
        '--quiet',
        '--capture',
        workshop.fresh('tail.channelscope'),
      ]),
      timed(workshop, () => tailArgs(feed.port, COUNT)),
      ...bare.map(({ measure }) => measure),
    ])
    const sdk = fastest(
      bare.map(({ name }) => name),
      theirs,
    )
    return [
      against('tail --quiet --capture', COUNT / stored, sdk, 1),
      against('tail, printing', COUNT / printed, sdk, 0.9),
    ]
  } finally {
    feed.close()
  }
}
