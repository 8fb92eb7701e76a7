import type { Stores } from '../main/profiles/stores.ts'

let stores: Promise<Stores> | undefined

/** The data folder, loaded only for the commands that turn out to need it. */
export function loadStores(): Promise<Stores> {
  return (stores ??= Promise.all([import('../main/profiles/stores.ts'), import('./prompt.ts')]).then(
    ([{ openStores }, { askPassphrase }]) => openStores(process.env, askPassphrase),
  ))
}
