// Measures each row beside its baseline: `npm run bench -- [ROW…] [--runs N]`. docs/figures.md has the method.
import { availableParallelism } from 'node:os'
import { parseArgs } from 'node:util'
import { paging, search } from './rows/captures.ts'
import { memory } from './rows/memory.ts'
import { against, decryptRates, tail } from './rows/throughput.ts'
import { window } from './rows/window.ts'
import { Workshop, type Result } from './workshop.ts'

let decrypting: ReturnType<typeof decryptRates> | undefined

const ROWS: Record<string, (workshop: Workshop) => Promise<Result[]>> = {
  async decrypt(workshop) {
    const { rate, script } = await (decrypting ??= decryptRates(workshop))
    return [against('decrypt 200,000', rate, script, 3)]
  },
  tail,
  search: async (workshop) => search(workshop, (await (decrypting ??= decryptRates(workshop))).script),
  window,
  paging,
  memory,
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' } },
})
const unknown = positionals.find((name) => !Object.hasOwn(ROWS, name))
if (unknown || !(Number(values.runs) >= 1))
  throw new Error(`Give --runs a count, and rows among: ${Object.keys(ROWS).join(', ')}.`)

const workshop = new Workshop(Number(values.runs))
process.on('exit', () => workshop.close()).on('SIGINT', () => process.exit(130))
console.log(
  `Medians of ${workshop.runs} on ${availableParallelism()} cores. Baselines ran on ${[...workshop.nodes.keys()].join(' and ')}.\n`,
)
console.log('| Work | Channelscope | Baseline | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- |')
for (const [name, row] of Object.entries(ROWS)) {
  if (positionals.length > 0 && !positionals.includes(name)) continue
  for (const { work, ours, baseline, ratio, target, met } of await row(workshop))
    console.log(`| ${[work, ours, baseline, ratio?.toFixed(2) ?? '', target, met ? 'yes' : 'NO'].join(' | ')} |`)
}
