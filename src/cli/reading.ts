import type { Keyring } from '../core/codec/keyring.ts'
import { readInput, type Input, type InputBatch } from '../main/capture/input.ts'
import { demoKeys } from '../main/keys/demo-keys.ts'
import { Exit } from './exit.ts'
import { isOutputClosed, warn } from './output.ts'

/** An input's batches, with its damage and its caveats told on standard error as they are met. */
export async function* readReporting(input: Input): AsyncIterable<InputBatch> {
  const told = new Set<string>()
  for await (const batch of readInput(input)) {
    for (const { line, message } of batch.problems) {
      warn(`${input.name}${line === undefined ? '' : `, line ${line}`}: ${message}`)
      process.exitCode ||= Exit.undecoded
    }
    for (const note of batch.notes) if (!told.has(note) && told.add(note)) warn(`${input.name}: ${note}`)
    yield batch
    if (isOutputClosed()) return
  }
}

/** A capture of the demo comes with its keys. */
export async function keyringForBatch(keyring: Keyring, { meta }: InputBatch): Promise<Keyring> {
  return meta?.source === 'demo' ? keyring.with((await demoKeys()).map(({ key }) => key)) : keyring
}
