import { AnnotationAction, type Annotation, type SummaryMethod } from '../wire/annotation.ts'

/** A longer list of clients is clipped, to keep a summary small (TM7). */
const MAX_LISTED_CLIENTS = 100
/** Stands for no name, and for a client without a clientId, which cannot be empty. */
const NONE = ''

type Counts = Map<string, number>

/** A message's annotations of one type: what each client has contributed under each name. */
export class Tally {
  readonly #method: SummaryMethod
  readonly #byName = new Map<string, Counts>()

  constructor(method: SummaryMethod) {
    this.#method = method
  }

  add({ action, name = NONE, clientId = NONE, count = 1 }: Annotation): void {
    const creates = action === AnnotationAction.CREATE
    switch (this.#method) {
      case 'total':
        return this.#update(NONE, NONE, (total) => total + (creates ? 1 : -1))
      case 'flag':
        return this.#update(NONE, clientId, () => Number(creates))
      case 'unique':
        if (creates || name === NONE) for (const other of this.#byName.keys()) this.#update(other, clientId, () => 0)
        return this.#update(name, clientId, () => Number(creates))
      case 'distinct':
        return this.#update(name, clientId, () => Number(creates))
      case 'multiple':
        return this.#update(name, clientId, (sum) => (creates ? sum + count : 0))
    }
  }

  summarise(): object {
    const unnamed: Counts = this.#byName.get(NONE) ?? new Map()
    if (this.#method === 'total') return { total: sumOf(unnamed) }
    if (this.#method === 'flag') return listClients(unnamed)
    const describe = this.#method === 'multiple' ? listCounts : listClients
    return Object.fromEntries([...this.#byName].map(([name, counts]) => [name, describe(counts)]))
  }

  #update(name: string, clientId: string, next: (count: number) => number): void {
    const counts: Counts = this.#byName.get(name) ?? new Map()
    const count = next(counts.get(clientId) ?? 0)
    if (count > 0) counts.set(clientId, count)
    else counts.delete(clientId)
    if (counts.size > 0) this.#byName.set(name, counts)
    else this.#byName.delete(name)
  }
}

const sumOf = (counts: Counts) => [...counts.values()].reduce((sum, count) => sum + count, 0)

function listClients(counts: Counts) {
  const clientIds = [...counts.keys()].slice(0, MAX_LISTED_CLIENTS)
  return { total: counts.size, clientIds, clipped: clientIds.length < counts.size }
}

function listCounts(counts: Counts) {
  const identified = [...counts].filter(([clientId]) => clientId !== NONE)
  return {
    total: sumOf(counts),
    clientCounts: Object.fromEntries(identified.slice(0, MAX_LISTED_CLIENTS)),
    totalUnidentified: counts.get(NONE) ?? 0,
    totalClientIds: identified.length,
    clipped: identified.length > MAX_LISTED_CLIENTS,
  }
}
