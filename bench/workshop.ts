import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { closeSync, existsSync, mkdtempSync, openSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Readable } from 'node:stream'
import { text } from 'node:stream/consumers'
import { API_KEY } from './feed.ts'
import { KEY, writeJsonLines } from './messages.ts'

export const CLI = 'bin/channelscope.js'
const LONGEST_RUN_MS = 180_000

export interface Result {
  work: string
  ours: string
  baseline: string
  ratio?: number
  target: string
  met: boolean
}

export interface Run {
  seconds: number
  megabytes: number
}

export function percentile(values: number[], fraction: number): number {
  return (
    values.toSorted((one, other) => one - other)[Math.min(values.length - 1, Math.floor(values.length * fraction))] ??
    NaN
  )
}

export const median = (values: number[]): number => percentile(values, 0.5)
export const perSecond = (rate: number): string => `${Math.round(rate / 100) * 100}/s`.replace(/\B(?=(\d{3})+\/)/g, ',')

/** The files and processes of one run of the benchmarks. */
export class Workshop {
  readonly folder = mkdtempSync(join(tmpdir(), 'channelscope-bench-'))
  readonly runs: number
  /** This Node, and the one that npm runs on if that is another. */
  readonly nodes = new Map(
    [process.execPath, process.env.npm_node_execpath ?? process.execPath].map((path) => [
      spawnSync(path, ['-v']).stdout.toString().trim(),
      path,
    ]),
  )
  readonly env = {
    ...process.env,
    ABLY_API_KEY: API_KEY,
    CHANNELSCOPE_CIPHER_KEY: KEY.toString('base64'),
    CHANNELSCOPE_HOME: join(this.folder, 'home'),
    CHANNELSCOPE_SECRET_STORE: 'vault',
    CHANNELSCOPE_PASSPHRASE: 'a bench passphrase',
  }

  constructor(runs: number) {
    this.runs = runs
  }

  /** A path where nothing is. */
  fresh(name: string): string {
    const path = join(this.folder, name)
    rmSync(path, { force: true })
    return path
  }

  async jsonLines(count: number): Promise<string> {
    const path = join(this.folder, `${count}.jsonl`)
    if (!existsSync(path)) await writeJsonLines(path, count)
    return path
  }

  async capture(count: number): Promise<string> {
    const path = join(this.folder, `${count}.channelscope`)
    if (!existsSync(path)) await this.run([CLI, 'import', await this.jsonLines(count), '--capture', path])
    return path
  }

  /** A whole process, from its start to its exit, printing into a file. */
  async run(args: string[], node = process.execPath): Promise<Run> {
    const output = openSync(this.fresh('output'), 'w')
    const started = performance.now()
    const child = spawn(node, ['--import', './bench/peak-memory.js', ...args], {
      env: this.env,
      stdio: ['ignore', output, 'pipe', 'pipe'],
      timeout: LONGEST_RUN_MS,
      killSignal: 'SIGKILL',
    })
    const [[code], errors, kibibytes] = await Promise.all([
      once(child, 'exit'),
      text(child.stdio[2] as Readable),
      text(child.stdio[3] as Readable),
    ])
    const seconds = (performance.now() - started) / 1000
    closeSync(output)
    if (code !== 0) throw new Error(`${args.join(' ')} ended with ${code}: ${errors}`)
    return { seconds, megabytes: (Number(kibibytes) * 1024) / 1e6 }
  }

  /** The median of each, run in turns so that a slow spell of the machine falls on all alike. */
  async medians(measures: (() => Promise<number>)[]): Promise<number[]> {
    const values = measures.map((): number[] => [])
    for (let round = 0; round < this.runs; round++)
      for (const [index, measure] of measures.entries()) values[index]?.push(await measure())
    return values.map(median)
  }

  close(): void {
    rmSync(this.folder, { recursive: true, force: true })
  }
}
