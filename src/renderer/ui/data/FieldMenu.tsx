import { findNodeAtOffset, getNodePath, type Node } from 'jsonc-parser'
import { Copy, Route, type LucideIcon } from 'lucide-react'
import { ContextMenu } from 'radix-ui'
import { useState, type MouseEvent, type ReactNode } from 'react'
import { copyText } from '../../bridge/api.ts'
import { attempt } from '../Toasts.tsx'
import { expressionOf, type Path } from './field-path.ts'

export interface Field {
  path: Path
  type: Node['type']
  /** JSON, as it was sent. */
  text: string
}

export interface FieldAction {
  label: string
  icon: LucideIcon
  disabled?: boolean
  run(): Promise<void>
}

export interface FieldMenuOptions {
  /** What a copied path starts with. */
  root?: Path
  actionsFor?(field: Field): FieldAction[]
}

/** One context menu for a whole tree, whose lines give their place in the source as `data-offset`. */
export function FieldMenu({
  source,
  tree,
  root = [],
  actionsFor,
  children,
}: FieldMenuOptions & { source: string; tree: Node; children: ReactNode }): ReactNode {
  const [node, setNode] = useState(tree)
  const field = { path: getNodePath(node), type: node.type, text: source.slice(node.offset, node.offset + node.length) }
  const actions: FieldAction[] = [
    { label: 'Copy value', icon: Copy, run: () => copyText(node.type === 'string' ? node.value : field.text) },
    { label: 'Copy path', icon: Route, run: () => copyText(expressionOf([...root, ...field.path]) || '@') },
    ...(actionsFor?.(field) ?? []),
  ]
  function aim({ target }: MouseEvent): void {
    const offset = (target as Element).closest<HTMLElement>('[data-offset]')?.dataset.offset
    setNode((offset !== undefined && findNodeAtOffset(tree, Number(offset))) || tree)
  }
  return (
    // A modal menu would inject a style element, which the CSP forbids.
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild onContextMenu={aim}>
        {children}
      </ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="menu" collisionPadding={8}>
          {actions.map(({ label, icon: Icon, disabled, run }) => (
            <ContextMenu.Item key={label} className="menu-item row" disabled={disabled} onSelect={() => attempt(run())}>
              <Icon className="muted" />
              {label}
            </ContextMenu.Item>
          ))}
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  )
}
