import { readItems } from '../core/formats/read.ts'

/** Reads an input that arrives `size` bytes at a time. */
export async function read(input: string | Uint8Array, size = 65_536) {
  const bytes = Buffer.from(input)
  async function* chunks() {
    for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size)
  }
  const result = { items: [], problems: [], forms: [] }
  for await (const { items, problems, forms } of readItems(chunks())) {
    result.items.push(...items)
    result.problems.push(...problems)
    result.forms = [...forms]
  }
  return { ...result, wires: result.items.map((item) => item.wire) }
}
