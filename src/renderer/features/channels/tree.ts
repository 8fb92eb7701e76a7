import type { ChannelCount } from '../../../shared/captures.ts'
import { parseChannelName } from '../../../shared/channel-name.ts'
import type { Scope } from '../../../shared/channels.ts'
import type { LiveChannel } from '../../../shared/sessions.ts'

/** A channel, or a branch that sums the channels under it. */
export interface TreeNode {
  id: string
  label: string
  scope: Scope
  messages: number
  rates: number[]
  live?: LiveChannel | undefined
  filter?: string | undefined
  children: TreeNode[]
}

export const scopeId = ({ channel, branch }: Scope): string =>
  channel === undefined ? (branch === undefined ? 'all' : `branch ${branch}`) : `channel ${channel}`

const collator = new Intl.Collator(undefined, { numeric: true })

/** Splits at colons, but not at one inside a leading qualifier such as `[meta]`. */
function segmentsOf(name: string): string[] {
  const qualifier = /^\[[^\]]*\]/.exec(name)?.[0] ?? ''
  const [first = '', ...rest] = name.slice(qualifier.length).split(':')
  return [qualifier + first, ...rest]
}

function branchOf(label: string, scope: Scope, children: TreeNode[]): TreeNode {
  const seconds = Math.max(0, ...children.map(({ rates }) => rates.length))
  return {
    id: scopeId(scope),
    label,
    scope,
    children,
    messages: children.reduce((sum, child) => sum + child.messages, 0),
    rates: Array.from({ length: seconds }, (_, second) =>
      children.reduce((sum, { rates }) => sum + (rates[second] ?? 0), 0),
    ),
  }
}

interface Leaf {
  segments: string[]
  node: TreeNode
}

function grouped(leaves: Leaf[], depth: number): TreeNode[] {
  const groups = new Map<string | undefined, Leaf[]>()
  for (const leaf of leaves) {
    const group = groups.get(leaf.segments[depth]) ?? []
    groups.set(leaf.segments[depth], group)
    group.push(leaf)
  }
  return [...groups].flatMap(([segment, group]) => {
    // A branch with one channel is only a longer way to name it.
    if (segment === undefined || group.length === 1) {
      return group.map(({ segments, node }) => ({ ...node, label: segments.slice(depth).join(':') || node.label }))
    }
    const branch = group[0]?.segments.slice(0, depth + 1).join(':')
    return branchOf(segment, { branch }, grouped(group, depth + 1))
  })
}

/** The root is every channel together. */
export function channelTree(counts: ChannelCount[], live: LiveChannel[]): TreeNode {
  const messagesOn = new Map(counts.map(({ channel, messages }) => [channel, messages]))
  const liveByName = new Map(live.map((channel) => [channel.name, channel]))
  const names = [...new Set([...messagesOn.keys(), ...liveByName.keys()])].filter((name) => name !== undefined)
  const leaves = names
    .sort((one, other) => collator.compare(parseChannelName(one).base, parseChannelName(other).base))
    .map((channel): Leaf => {
      const state = liveByName.get(channel)
      const counted = { messages: messagesOn.get(channel) ?? 0, rates: state?.rates ?? [] }
      const { base, filter } = parseChannelName(channel)
      const node = {
        id: scopeId({ channel }),
        label: base,
        filter,
        scope: { channel },
        live: state,
        children: [],
        ...counted,
      }
      return { segments: segmentsOf(base), node }
    })
  const root = branchOf('All channels', {}, grouped(leaves, 0))
  return { ...root, messages: root.messages + (messagesOn.get(undefined) ?? 0) }
}
