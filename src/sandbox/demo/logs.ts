import { PRODUCTS } from './catalogue.ts'
import type { Random } from './random.ts'
import type { Post, Script } from './script.ts'

export function logLine(level: 'INFO' | 'WARN', text: string): Post {
  return {
    from: 'storefront',
    channel: 'logs:storefront',
    message: { name: level.toLowerCase(), data: `${level} ${text}` },
  }
}

/** Visitors who look around without buying. */
export function* browsing(random: Random): Script {
  for (;;) {
    yield { wait: random.gap(200) }
    const product = `/products/${random.pick(PRODUCTS).sku.toLowerCase()}`
    const request = random.pick([`GET ${product}`, `GET ${product}`, 'GET /', 'GET /basket', 'PUT /basket'])
    yield random.chance(0.03)
      ? logLine('WARN', `${request} 200 ${random.integer(800, 2100)}ms slow cache=miss`)
      : logLine('INFO', `${request} 200 ${Math.ceil(4 + random.gap(22))}ms`)
  }
}
