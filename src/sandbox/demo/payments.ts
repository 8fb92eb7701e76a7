import type { Random } from './random.ts'
import type { Post, Script } from './script.ts'

interface Charge {
  paymentId: string
  orderId: string
  amount: number
  currency: string
}

export function* payment(random: Random, charge: Charge, approved: boolean, traceId: string): Script {
  const method = random.pick(['card', 'card', 'wallet', 'bank-transfer'])
  const report = (status: string, details: object): Post => ({
    from: 'payments-api',
    channel: 'payments',
    message: {
      name: `payment.${status}`,
      data: { ...charge, method, status, ...details },
      extras: { headers: { traceId } },
    },
  })

  if (!approved) {
    yield report('declined', { reason: random.pick(['insufficient-funds', 'limit-exceeded']) })
    return
  }
  yield report('authorised', { riskScore: random.integer(1, 35) })
  yield { wait: random.between(200, 900) }
  yield report('captured', { fee: Math.round(25 + charge.amount * 1.4) / 100 })
}

/** JSON as a service with decimals and 64-bit integers writes it. A trip through `JSON.parse` changes both numbers. */
export function* renewals(random: Random): Script {
  // Above 2^53 a double holds no odd number.
  for (let ledgerId = 2n ** 53n + 1n; ; ledgerId += 2n) {
    const subscription = `"subscriptionId":"sub-${random.hex(8)}","plan":"coffee-club-annual"`
    const data = `{${subscription},"amount":127.0,"currency":"EUR","ledgerId":${ledgerId}}`
    yield { from: 'billing', channel: 'payments', message: { name: 'subscription.renewed', data, encoding: 'json' } }
    yield { wait: random.between(3000, 6000) }
  }
}
