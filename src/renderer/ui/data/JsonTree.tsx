import { parseTree, type Node } from 'jsonc-parser'
import { ChevronRight, Lock } from 'lucide-react'
import { useMemo, useState, type ReactNode } from 'react'
import { escapeControls, formatCount, plural } from '../../../shared/text.ts'
import { Marked } from '../Marked.tsx'
import { Notice } from '../Notice.tsx'
import { FieldMenu, type FieldMenuOptions } from './FieldMenu.tsx'
import { TextView } from './TextView.tsx'
import './data.css'

const CHILDREN_AT_ONCE = 100
const OPEN_LEVELS = 4
/** A nested value longer than this starts folded. */
const OPEN_CHARS = 4000

interface NodeProps {
  /** Values are cut from the source text, never printed from parsed numbers. */
  source: string
  node: Node
  name?: string
  depth: number
  /** Fields of the top object to mark as having been encrypted. */
  secretFields?: string[] | undefined
}

function Name({ name, depth, secretFields }: NodeProps): ReactNode {
  if (name === undefined) return null
  return (
    <span className="json-name">
      {depth === 1 && secretFields?.includes(name) && <Lock role="img" aria-label="Was secret" />}
      <Marked>{escapeControls(name)}</Marked>:{' '}
    </span>
  )
}

function Children({ source, node, depth, secretFields }: NodeProps): ReactNode {
  const [shown, setShown] = useState(CHILDREN_AT_ONCE)
  const children = node.children ?? []
  return (
    <>
      {children.slice(0, shown).map((child, index) => {
        const [name, value] = child.type === 'property' ? (child.children ?? []) : [undefined, child]
        return (
          value && (
            <JsonNode
              key={index}
              source={source}
              node={value}
              name={name ? name.value : `${index}`}
              depth={depth + 1}
              secretFields={secretFields}
            />
          )
        )
      })}
      {children.length > shown && (
        <li>
          <button type="button" className="json-line json-more" onClick={() => setShown(shown * 4)}>
            Show more ({formatCount(children.length - shown)} left)
          </button>
        </li>
      )}
    </>
  )
}

function JsonNode(props: NodeProps): ReactNode {
  const { source, node, depth } = props
  const [open, setOpen] = useState(depth < OPEN_LEVELS && node.length < OPEN_CHARS)
  const size = node.children?.length ?? 0
  if (size === 0) {
    return (
      // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- its menu opens from the keyboard
      <li className="json-line" data-offset={node.offset} tabIndex={0}>
        <Name {...props} />
        <span className={`json-${node.type}`}>
          <Marked>{escapeControls(source.slice(node.offset, node.offset + node.length))}</Marked>
        </span>
      </li>
    )
  }
  return (
    <li>
      <button
        type="button"
        className="json-line"
        data-offset={node.offset}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        <ChevronRight />
        <Name {...props} />
        <span className="muted">
          {node.type === 'array' ? `[${plural(size, 'item')}]` : `{${plural(size, 'field')}}`}
        </span>
      </button>
      {open && (
        <ul>
          <Children {...props} />
        </ul>
      )}
    </li>
  )
}

function parse(text: string): Node | undefined {
  try {
    return parseTree(text)
  } catch {
    // The parser recurses, so thousands of levels overflow its stack.
    return undefined
  }
}

/** JSON exactly as sent: its order, its repeated names and the spelling of its numbers. */
export function JsonTree({
  text,
  secretFields,
  ...menu
}: FieldMenuOptions & { text: string; secretFields?: string[] | undefined }): ReactNode {
  const root = useMemo(() => parse(text), [text])
  if (!root) {
    return (
      <>
        <Notice>This is nested too deeply for a tree, so it is shown as text.</Notice>
        <TextView text={text} />
      </>
    )
  }
  const Top = root.type === 'object' && root.children?.length ? Children : JsonNode
  return (
    <FieldMenu source={text} tree={root} {...menu}>
      <ul className="data json">
        <Top source={text} node={root} depth={0} secretFields={secretFields} />
      </ul>
    </FieldMenu>
  )
}
