import type { Rule } from '../rule.ts'
import { approvalUnderRole } from './approval-under-role.ts'
import { approvalWaiting } from './approval-waiting.ts'
import { capabilityDenied } from './capability-denied.ts'
import { clockSkew } from './clock-skew.ts'
import { connectionFlapping } from './connection-flapping.ts'
import { continuityLost } from './continuity-lost.ts'
import { deltaBroken } from './delta-broken.ts'
import { duplicateDelivery } from './duplicate-delivery.ts'
import { duplicatePublish } from './duplicate-publish.ts'
import { ivReuse } from './iv-reuse.ts'
import { nearSizeLimit } from './near-size-limit.ts'
import { notReattached } from './not-reattached.ts'
import { plaintextOnEncrypted } from './plaintext-on-encrypted.ts'
import { presenceFlapping } from './presence-flapping.ts'
import { presenceNotRestored } from './presence-not-restored.ts'
import { rateLimited } from './rate-limited.ts'
import { reauthIgnored } from './reauth-ignored.ts'
import { runDuplicated } from './run-duplicated.ts'
import { runNeverEnded } from './run-never-ended.ts'
import { streamStalled } from './stream-stalled.ts'
import { unacknowledged } from './unacknowledged.ts'
import { undecryptable } from './undecryptable.ts'

export const RULES: Rule[] = [
  plaintextOnEncrypted,
  ivReuse,
  undecryptable,
  continuityLost,
  notReattached,
  unacknowledged,
  reauthIgnored,
  duplicateDelivery,
  duplicatePublish,
  deltaBroken,
  presenceFlapping,
  presenceNotRestored,
  connectionFlapping,
  clockSkew,
  capabilityDenied,
  rateLimited,
  nearSizeLimit,
  streamStalled,
  runNeverEnded,
  runDuplicated,
  approvalWaiting,
  approvalUnderRole,
]
