import type { Item } from '../codec/item.ts'

/** One piece of an input, as its syntax splits it. */
export type Document = { line?: number | undefined } & (
  | /** `logged`: it followed a log line's prefix, where most objects are not ours. */ {
      value: unknown
      logged?: boolean
    }
    /** What a syntax made of it without help. `form` names the syntax. */
  | { items: Item[]; form: string; note?: string | undefined }
  | { damage: string }
  | { prose: string }
)
