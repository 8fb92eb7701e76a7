import { ScopeError } from '../../shared/errors.ts'

interface Named {
  id: string
  name: string
}

const sameName = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase()

export function findNamed<Thing extends Named>(things: readonly Thing[], idOrName: string, noun: string): Thing {
  const found = things.find((thing) => thing.id === idOrName) ?? things.find((thing) => sameName(thing.name, idOrName))
  if (found) return found
  const known = things.length > 0 ? `Stored: ${things.map((thing) => thing.name).join(', ')}.` : 'None is stored.'
  // Someone who gives a secret where its name belongs must not find it in the error.
  const mayBeSecret = /^\S{22,}$/.test(idOrName.trim())
  throw new ScopeError(
    'not-found',
    `There is no ${noun} ${mayBeSecret ? 'of that name' : `named \`${idOrName}\``}. ${known}`,
  )
}

export function assertNameIsFree(things: readonly Named[], { id, name }: Named, noun: string): void {
  if (things.some((thing) => thing.id !== id && sameName(thing.name, name))) {
    throw new ScopeError('exists', `A ${noun} named \`${name}\` exists. Choose another name, or remove that one first.`)
  }
}
