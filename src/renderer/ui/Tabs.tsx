import { Tabs as Radix } from 'radix-ui'
import type { ReactNode } from 'react'
import './controls.css'

interface TabsProps {
  label: string
  /** Each tab's content, by its title. */
  tabs: Record<string, ReactNode>
  value: string
  onChange(title: string): void
  before?: ReactNode
  /** Stands between the bar and every tab's content. */
  below?: ReactNode
  /** Stands in the bar, after the tabs. */
  children?: ReactNode
}

/** Radix makes element ids of a tab's value, and an id can have no space. */
const asId = encodeURIComponent

export function Tabs({ label, tabs, value, onChange, before, below, children }: TabsProps): ReactNode {
  const titles = Object.keys(tabs)
  return (
    <Radix.Root
      className="pane"
      value={asId(titles.includes(value) ? value : (titles[0] ?? ''))}
      onValueChange={(id) => onChange(decodeURIComponent(id))}
    >
      <div className="bar">
        {before}
        <Radix.List className="tab-list" aria-label={label}>
          {titles.map((title) => (
            <Radix.Trigger key={title} value={asId(title)}>
              {title}
            </Radix.Trigger>
          ))}
        </Radix.List>
        {children}
      </div>
      {below}
      {titles.map((title) => (
        <Radix.Content key={title} value={asId(title)} className="pane tab-panel" tabIndex={-1}>
          {tabs[title]}
        </Radix.Content>
      ))}
    </Radix.Root>
  )
}
