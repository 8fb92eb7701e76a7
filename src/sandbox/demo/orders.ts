import { PRODUCTS, REGIONS } from './catalogue.ts'
import { logLine } from './logs.ts'
import { payment } from './payments.ts'
import type { Random } from './random.ts'
import type { Post, Publisher, Script } from './script.ts'

/** A steady trickle of orders, and a rush each time a promotion goes out. */
export function* orders(random: Random): Script {
  let orderNumber = 48_200
  const nextOrder = () => order(random, `ord-${++orderNumber}`)

  yield { start: promotions(random, nextOrder) }
  for (;;) {
    yield { wait: random.gap(650) }
    yield { start: nextOrder() }
  }
}

function* promotions(random: Random, nextOrder: () => Script): Script {
  for (;;) {
    yield { wait: random.between(25_000, 50_000) }
    yield logLine('INFO', `promotion sent recipients=${random.integer(1800, 5200)}`)
    for (let left = random.integer(10, 20); left > 0; left--) {
      yield { wait: random.gap(120) }
      yield { start: nextOrder() }
    }
  }
}

/** One order's life. Each message is the whole order as it then stands. */
function* order(random: Random, orderId: string): Script {
  const region = random.chance(0.6) ? 'eu' : 'us'
  const { currency, carriers, destinations } = REGIONS[region]
  const source = region === 'eu' && random.chance(0.2) ? 'till-3' : 'checkout-api'
  const { items, total } = fillBasket(random)
  const shipTo = random.pick(destinations)
  const headers = { region, source, traceId: random.hex(16) }

  let state: object = { orderId, status: 'new', currency, total, items, shipTo }
  const advance = (from: Publisher, status: string, changes: object = {}): Post => {
    state = { ...state, status, ...changes }
    return { from, channel: `orders:${region}`, message: { name: `order.${status}`, data: state, extras: { headers } } }
  }

  yield advance(source, 'placed')
  yield logLine('INFO', `POST /checkout 201 ${random.integer(40, 190)}ms order=${orderId} trace=${headers.traceId}`)
  yield { wait: random.between(300, 1200) }

  const charge = { paymentId: `pay-${random.hex(10)}`, orderId, amount: total, currency }
  const approved = random.chance(0.93)
  yield* payment(random, charge, approved, headers.traceId)
  yield { wait: random.between(100, 300) }
  if (!approved) {
    yield advance(source, 'cancelled', { reason: 'payment-declined' })
    yield logLine('WARN', `order cancelled order=${orderId} reason=payment-declined`)
    return
  }

  yield advance(source, 'paid', { paymentId: charge.paymentId })
  yield { wait: random.between(2000, 7000) }
  yield advance('warehouse', 'packed', {
    parcel: { bay: `B${random.integer(1, 6)}`, grams: random.integer(320, 3400) },
  })
  yield { wait: random.between(2000, 8000) }
  const shipment = { carrier: random.pick(carriers), tracking: random.hex(12).toUpperCase() }
  yield advance('warehouse', 'shipped', { shipment })
}

function fillBasket(random: Random) {
  const products = new Set(Array.from({ length: random.integer(1, 4) }, () => random.pick(PRODUCTS)))
  const lines = [...products].map((product) => ({ ...product, quantity: random.pick([1, 1, 1, 2, 3]) }))
  return {
    items: lines.map(({ sku, title, quantity, price }) => ({ sku, title, quantity, unitPrice: price / 100 })),
    total: lines.reduce((cents, line) => cents + line.price * line.quantity, 0) / 100,
  }
}
