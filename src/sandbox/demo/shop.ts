import { coldRoom, van } from './devices.ts'
import { browsing } from './logs.ts'
import { orders } from './orders.ts'
import { renewals } from './payments.ts'
import { Random } from './random.ts'
import { interleave, type Cue } from './script.ts'

/** The endless traffic of a small coffee shop that sells online. */
export function shopTraffic(seed: number): Generator<Cue, void, void> {
  const random = new Random(seed)
  return interleave([
    orders(random),
    renewals(random),
    van(random, 'van-1'),
    van(random, 'van-2'),
    coldRoom(random),
    browsing(random),
  ])
}
