import type { Evidence } from '../../../shared/findings.ts'
import { describeReason } from '../../../shared/text.ts'
import { ofEvent } from '../evidence.ts'
import type { Rule } from '../rule.ts'

const DROPS = 4
const WINDOW_MS = 120_000

export const connectionFlapping: Rule = {
  code: 'connection-flapping',
  watch(report) {
    let drops: Evidence[] = []
    return {
      change(seen) {
        const { previous, current, reason } = seen.change
        if (seen.channel !== undefined || previous !== 'connected' || current !== 'disconnected') return
        drops = [
          ...drops.filter(({ time = 0 }) => (seen.at ?? 0) - time <= WINDOW_MS),
          ofEvent(seen, 'Disconnected'),
        ].slice(-DROPS)
        if (drops.length < DROPS) return
        report({
          severity: 'warning',
          message: `The connection dropped ${DROPS} times within two minutes${reason ? `: ${describeReason(reason)}` : ''}.`,
          advice:
            'Drops at even intervals point to a proxy that times out, or to short-lived tokens. Uneven ones point to the network.',
          evidence: drops,
        })
      },
    }
  },
}
