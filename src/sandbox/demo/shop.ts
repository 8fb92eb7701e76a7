import { coldRoom, van } from './devices.ts'
import { stock } from './inventory.ts'
import { browsing } from './logs.ts'
import { orders } from './orders.ts'
import { renewals } from './payments.ts'
import { scanner, till } from './presence.ts'
import { Random } from './random.ts'
import { interleave, type Cue, type Script } from './script.ts'
import { support } from './support.ts'

/** The endless traffic of a small coffee shop that sells online, and of any scripts that run `beside` it. */
export function shopTraffic(seed: number, beside: Script[] = []): Generator<Cue, void, void> {
  const random = new Random(seed)
  return interleave([
    orders(random),
    renewals(random),
    van(random, 'van-1'),
    van(random, 'van-2'),
    coldRoom(random),
    browsing(random),
    till(random, 'till-1'),
    till(random, 'till-3'),
    scanner(random, 'packing-bay/scanner'),
    scanner(random, 'packing-bay/tablet'),
    scanner(random, 'goods-in/scanner'),
    support(random),
    stock(random),
    ...beside,
  ])
}
