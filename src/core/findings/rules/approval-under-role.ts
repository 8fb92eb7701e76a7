import { isUnderRole, minimumRole } from '../../../shared/roles.ts'
import { named, ofSigned } from '../evidence.ts'
import { everyApproval } from '../responses.ts'
import type { Occurrence, Rule } from '../rule.ts'

export const approvalUnderRole: Rule = {
  code: 'approval-under-role',
  watch: () => ({
    standing: ({ transcript, policy }) =>
      everyApproval(transcript).flatMap(({ channel, id, tool, request, decisions }) =>
        decisions
          .filter(({ role }) => isUnderRole(policy, tool, role))
          .map((made): Occurrence => ({
            severity: 'error',
            channel,
            subject: made.clientId,
            message: `The request ${named(id)} needs the role ${named(minimumRole(policy, tool) ?? '')}, and was ${made.decision} by ${named(made.clientId ?? 'an unnamed client')} with ${made.role === undefined ? 'no role' : `the role ${named(made.role)}`}.`,
            advice:
              'Find out whether the agent acted on it. It must check `extras.userClaim`, and refuse a role that it does not know.',
            evidence: [...(request ? [ofSigned(request, 'The request')] : []), ofSigned(made, 'The decision')],
          })),
      ),
  }),
}
