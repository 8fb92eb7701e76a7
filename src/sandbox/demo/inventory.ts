import { PRODUCTS } from './catalogue.ts'
import type { Random } from './random.ts'
import type { Script } from './script.ts'

const SITES = ['amsterdam', 'utrecht', 'cologne', 'portland', 'austin', 'chicago']
const REORDER_AT = 20

/** The whole stock list each time a line of it changes: much that is the same, which is what deltas are for. */
export function* stock(random: Random): Script {
  let lines = SITES.flatMap((site) =>
    PRODUCTS.map(({ sku, title }) => {
      const shelf = `A${random.integer(1, 8)}-${random.integer(10, 40)}`
      return { site, sku, title, shelf, onHand: random.integer(25, 240), reorderAt: REORDER_AT }
    }),
  )
  for (let revision = 1; ; revision++) {
    yield { from: 'warehouse', channel: 'inventory:stock', message: { name: 'stock', data: { revision, lines } } }
    yield { wait: random.between(800, 1100) }
    const picked = random.integer(0, lines.length - 1)
    lines = lines.map((line, index) => {
      if (index !== picked) return line
      return { ...line, onHand: line.onHand + (line.onHand > REORDER_AT ? -random.integer(1, 4) : 200) }
    })
  }
}
