import type { Stores } from '../main/profiles/stores.ts'
import { askPassphrase } from './prompt.ts'

let stores: Promise<Stores> | undefined

/** The data folder, loaded only for the commands that turn out to need it. */
export function loadStores(): Promise<Stores> {
  return (stores ??= import('../main/profiles/stores.ts').then(({ openStores }) =>
    openStores(process.env, askPassphrase),
  ))
}
