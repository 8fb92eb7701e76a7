import type { ReactNode } from 'react'
import { Group, Panel, Separator, useDefaultLayout } from 'react-resizable-panels'
import './controls.css'

interface SplitProps {
  /** Names the remembered sizes. */
  id: string
  orientation?: 'horizontal' | 'vertical'
  /** The starting size of one side, in pixels or as a percentage. */
  first?: number | string
  second?: number | string
  min?: number
  children: [ReactNode, ReactNode]
}

/** Two panes with a handle between them. */
export function Split({ id, orientation = 'horizontal', first, second, min = 160, children }: SplitProps): ReactNode {
  const { defaultLayout, onLayoutChanged } = useDefaultLayout({ id, onlySaveAfterUserInteractions: true })
  return (
    <Group id={id} orientation={orientation} defaultLayout={defaultLayout} onLayoutChanged={onLayoutChanged}>
      <Panel id={`${id}-first`} defaultSize={first} minSize={min}>
        {children[0]}
      </Panel>
      <Separator className="split-handle" aria-label="Resize panes" />
      <Panel id={`${id}-second`} defaultSize={second} minSize={min}>
        {children[1]}
      </Panel>
    </Group>
  )
}
