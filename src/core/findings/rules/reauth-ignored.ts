import type { Evidence } from '../../../shared/findings.ts'
import { Action } from '../../../shared/protocol.ts'
import { describeReason } from '../../../shared/text.ts'
import { errorOfFrame } from '../../channel/continuity.ts'
import { isTokenError } from '../../channel/machines.ts'
import { moment, ofEvent } from '../evidence.ts'
import type { Rule } from '../rule.ts'

export const reauthIgnored: Rule = {
  code: 'reauth-ignored',
  watch(report) {
    let asked: Evidence | undefined
    return {
      socket: () => void (asked = undefined),
      sent(frame) {
        if (frame.action === Action.AUTH) asked = undefined
      },
      received(frame, seen) {
        if (frame.action === Action.AUTH) asked ??= ofEvent(seen, 'Ably asks for new credentials')
        const error = asked && errorOfFrame(frame)
        if (!asked || !error || !isTokenError(error.code)) return
        report({
          severity: 'error',
          message: `Ably asked for new credentials at ${moment(asked.time)} and got no answer, so it ended the connection: ${describeReason(error)}.`,
          advice:
            'Give the client an `authUrl` or `authCallback` instead of a fixed token, and check that it answers within 30 seconds.',
          evidence: [asked, ofEvent(seen, 'The token ran out')],
        })
        asked = undefined
      },
    }
  },
}
