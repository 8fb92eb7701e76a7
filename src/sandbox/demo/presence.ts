import type { Random } from './random.ts'
import type { Publisher, Script } from './script.ts'

/** A device that is present on `orders:eu` for a shift, reports its `state` now and then, and takes a break. */
function* shifts(random: Random, from: Publisher, state: () => object): Script {
  const channel = 'orders:eu'
  for (;;) {
    yield { from, channel, presence: 'enter', data: state() }
    for (let reports = random.integer(2, 6); reports > 0; reports--) {
      yield { wait: random.between(6000, 20_000) }
      yield { from, channel, presence: 'update', data: state() }
    }
    yield { wait: random.between(6000, 20_000) }
    yield { from, channel, presence: 'leave', data: { reason: 'break' } }
    yield { wait: random.between(4000, 12_000) }
  }
}

export function till(random: Random, name: Publisher): Script {
  return shifts(random, name, () => ({
    device: 'till',
    status: random.pick(['serving', 'serving', 'idle', 'cashing-up']),
    queue: random.integer(0, 6),
  }))
}

export function scanner(random: Random, name: Publisher): Script {
  let battery = random.integer(60, 100)
  return shifts(random, name, () => {
    battery = battery > 15 ? battery - random.integer(0, 2) : 100
    return { device: name.replace(/.*\//, ''), aisle: `A${random.integer(1, 8)}`, battery }
  })
}
