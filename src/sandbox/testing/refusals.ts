import { Refusal } from '../errors.ts'

/** 'accepted', or the code that `parse` refuses with. Any other exception is a fault in the parser, and escapes. */
export function outcomeOf(parse: () => unknown): 'accepted' | number {
  try {
    parse()
    return 'accepted'
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown.info.code
    throw thrown
  }
}
