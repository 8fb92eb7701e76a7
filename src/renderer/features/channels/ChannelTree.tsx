import { ChevronRight, Filter, Hash, Layers } from 'lucide-react'
import { useId, useState, type KeyboardEvent, type ReactNode } from 'react'
import { parseChannelName } from '../../../shared/channel-name.ts'
import { escapeControls, formatCount, plural } from '../../../shared/text.ts'
import { StateBadge } from '../../ui/Badge.tsx'
import { indexAfterKey } from '../../ui/list/geometry.ts'
import { showScope, useNavigation } from '../shell/navigation.ts'
import { scopeId, type TreeNode } from './tree.ts'

const RATE_SECONDS = 5

interface Line {
  node: TreeNode
  depth: number
}

function linesOf(nodes: TreeNode[], folded: ReadonlySet<string>, depth: number): Line[] {
  return nodes.flatMap((node) => [
    { node, depth },
    ...(folded.has(node.id) ? [] : linesOf(node.children, folded, depth + 1)),
  ])
}

const nameOf = ({ scope: { channel }, label, filter }: TreeNode): string =>
  channel === undefined ? label : `${parseChannelName(channel).base}${filter ? ` where ${filter}` : ''}`

function Rate({ rates }: { rates: number[] }): ReactNode {
  const peak = Math.max(1, ...rates)
  const rate = rates.slice(-RATE_SECONDS).reduce((sum, count) => sum + count, 0) / RATE_SECONDS
  const bars = rates.map((count, second) => `M${second * 2 + 0.5} 14v${-Math.max(1, (count / peak) * 13)}`).join('')
  return (
    <>
      <svg className="sparkline" width={rates.length * 2} height={14} aria-hidden>
        <path d={bars} />
      </svg>
      <span className="tree-figure figure">
        {rate > 0 && rate < 10 ? rate.toFixed(1) : formatCount(Math.round(rate))}/s
      </span>
    </>
  )
}

function Figures({ node: { live, rates, messages } }: { node: TreeNode }): ReactNode {
  if (live && live.state !== 'attached') return <StateBadge state={live.state} />
  return rates.length > 0 ? <Rate rates={rates} /> : <span className="tree-figure figure">{formatCount(messages)}</span>
}

export function ChannelTree({ root }: { root: TreeNode }): ReactNode {
  const treeId = useId()
  const selected = scopeId(useNavigation((state) => state.scope))
  const [folded, setFolded] = useState<ReadonlySet<string>>(new Set())
  const lines = [{ node: root, depth: 0 }, ...linesOf(root.children, folded, 0)]
  const position = lines.findIndex(({ node }) => node.id === selected)

  function fold(id: string, shut: boolean): void {
    setFolded(new Set(shut ? [...folded, id] : [...folded].filter((other) => other !== id)))
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') return fold(selected, event.key === 'ArrowLeft')
    const index = indexAfterKey(event.key, position, lines.length, 10)
    const line = index === undefined ? undefined : lines[index]
    if (!line) return
    event.preventDefault()
    showScope(line.node.scope)
    document.getElementById(`${treeId}-${index}`)?.scrollIntoView({ block: 'nearest' })
  }

  return (
    <div
      className="scroll tree"
      role="tree"
      aria-label="Channels"
      aria-activedescendant={position < 0 ? undefined : `${treeId}-${position}`}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {lines.map(({ node, depth }, index) => {
        const open = node !== root && node.children.length > 0 ? !folded.has(node.id) : undefined
        return (
          // oxlint-disable-next-line jsx-a11y/click-events-have-key-events, jsx-a11y/interactive-supports-focus -- the tree has both
          <div
            key={node.id}
            id={`${treeId}-${index}`}
            className="tree-line row"
            role="treeitem"
            aria-level={depth + 1}
            aria-expanded={open}
            aria-selected={node.id === selected}
            title={`${nameOf(node)}: ${plural(node.messages, 'message')}`}
            style={{ paddingLeft: 8 + depth * 14 }}
            onClick={() => showScope(node.scope)}
          >
            {open === undefined ? (
              node === root ? (
                <Layers />
              ) : node.filter ? (
                <Filter />
              ) : (
                <Hash />
              )
            ) : (
              <ChevronRight onClick={() => fold(node.id, open)} />
            )}
            <span className="unseen">{nameOf(node)}</span>
            <span className="clip spacer" aria-hidden>
              {escapeControls(node.label)}
            </span>
            <Figures node={node} />
          </div>
        )
      })}
    </div>
  )
}
