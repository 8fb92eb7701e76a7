import { z } from 'zod'

const role = z.string().trim().min(1, 'a role needs a name').max(256)

/** Who may decide on an agent's tool calls. The tool `*` stands for those that are not named. */
export const rolePolicySchema = z
  .object({
    /** Lowest first. */
    order: z.array(role).min(1, 'list the roles, lowest first').max(50),
    minimums: z.array(z.object({ tool: z.string().trim().min(1, 'a tool needs a name').max(256), role })).max(500),
  })
  .superRefine(({ order, minimums }, context) => {
    const twice = order.find((name, index) => order.indexOf(name) !== index)
    if (twice) context.addIssue({ code: 'custom', message: `the role ${twice} is listed twice` })
    const stray = minimums.find((minimum) => !order.includes(minimum.role))
    if (stray) context.addIssue({ code: 'custom', message: `${stray.role} is not among the roles ${order.join(', ')}` })
  })
export type RolePolicy = z.infer<typeof rolePolicySchema>

/** `refund=admin` */
export function parseMinimum(text: string): RolePolicy['minimums'][number] {
  const split = text.lastIndexOf('=')
  return split < 0 ? { tool: text, role: '' } : { tool: text.slice(0, split), role: text.slice(split + 1) }
}

export function minimumRole(policy: RolePolicy | undefined, tool: string | undefined): string | undefined {
  const named = (name: string | undefined) => policy?.minimums.find((minimum) => minimum.tool === name)?.role
  return named(tool) ?? named('*')
}

/** A role that is missing, or not in the order, never passes. */
export function isUnderRole(
  policy: RolePolicy | undefined,
  tool: string | undefined,
  held: string | undefined,
): boolean {
  const needed = minimumRole(policy, tool)
  if (!policy || needed === undefined) return false
  return held === undefined || policy.order.indexOf(held) < policy.order.indexOf(needed)
}
