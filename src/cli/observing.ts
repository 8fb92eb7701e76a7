import { Chronological } from '../core/channel/chronological.ts'
import type { Observer } from '../core/channel/observation.ts'
import { BatchDecoder } from '../core/codec/neighbours.ts'
import type { CaptureMeta } from '../shared/captures.ts'
import type { RolePolicy } from '../shared/roles.ts'
import { inputOf } from './arguments.ts'
import { keyringFor, type CipherOptions } from './cipher-options.ts'
import { keyringForBatch, readReporting } from './reading.ts'
import { loadStores } from './stores.ts'

/** Gives a model everything that a file tells of, oldest first. */
export async function observeFile<Model extends Observer>(
  file: string,
  options: CipherOptions,
  create: (meta: CaptureMeta | undefined) => Model,
): Promise<Model> {
  const input = await inputOf(file)
  const keyring = await keyringFor(options)
  let meta: CaptureMeta | undefined
  const ordered = new Chronological(() => create(meta))
  let decoder: BatchDecoder | undefined
  let ref = 0
  for await (const batch of readReporting({ ...input, withFrames: true })) {
    meta = batch.meta
    decoder ??= new BatchDecoder(await keyringForBatch(keyring, batch))
    const records = decoder.decode(batch.items).values()
    for (const event of batch.events) {
      const observed = 'item' in event ? records.next().value : event
      if (observed) ordered.observe({ ...observed, at: event.at, ref: ++ref })
    }
  }
  return ordered.model
}

export async function rolePolicyNamed(profile: string | undefined): Promise<RolePolicy | undefined> {
  return profile === undefined ? undefined : (await (await loadStores()).profiles.find(profile)).roles
}
