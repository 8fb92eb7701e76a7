import { keepPreviousData } from '@tanstack/react-query'
import { ArrowRight, CircleDashed } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Side } from '../../../shared/analysis.ts'
import { needsKey } from '../../../shared/records.ts'
import { escapeControls, formatClock, plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { UnlockButton } from '../keys/UnlockButton.tsx'
import { useDiff, type Pin } from './diff-state.ts'
import { DiffLines } from './DiffLines.tsx'

const COARSE =
  'These differ too much to align within the budget, so this is a coarser diff: it may mark more than changed.'

interface ComparisonPaneProps {
  before: Pin | undefined
  after: Pin
  ignored: string[]
  onField?(path: string): void
  action?: ReactNode
}

function SideLabel({ side: { time, name, channel }, named }: { side: Side; named: boolean }): ReactNode {
  return (
    <span className="mono clip">
      {escapeControls(
        [named && channel, named && name, time !== undefined && formatClock(time)].filter(Boolean).join(' '),
      )}
    </span>
  )
}

export function ComparisonPane({
  before: earlier,
  after: later,
  ignored,
  onField,
  action,
}: ComparisonPaneProps): ReactNode {
  const layout = useDiff((state) => state.layout)
  return (
    <Loaded
      query={useApi('diff.compare', { before: earlier, after: later, ignored }, { placeholderData: keepPreviousData })}
    >
      {({ before, after, lines, headerLines, changeCount, coarse, linesLeftOut }) => {
        const hole = [after, before].find((side) => side?.error)
        const split = layout === 'split' && before !== undefined
        return (
          <>
            <div className="bar comparison-bar">
              {before && <SideLabel side={before} named={!onField} />}
              {before && <ArrowRight className="muted" />}
              <SideLabel side={after} named={!onField} />
              {!hole && (
                <Badge tone={changeCount > 0 ? 'accent' : 'idle'}>
                  {before ? plural(changeCount, 'change') : 'first seen'}
                </Badge>
              )}
              <span className="spacer" />
              <Segmented
                label="Layout"
                options={{ inline: 'Inline', split: 'Side by side' }}
                value={layout}
                onChange={(next) => useDiff.setState({ layout: next })}
              />
              {action}
            </div>
            {coarse && <Notice tone="warn">{COARSE}</Notice>}
            {hole?.error ? (
              <Empty
                icon={CircleDashed}
                tone="warn"
                title="A hole: this message could not be decoded"
                text={`${hole.error.message} Nothing is known of what it changed.`}
              >
                {needsKey(hole.error) && <UnlockButton channel={hole.channel} primary />}
              </Empty>
            ) : (
              <ScrollArea label="Changes">
                <DiffLines lines={lines} split={split} reveal onField={onField} />
                {linesLeftOut > 0 && (
                  <p className="diff-folded">
                    {plural(linesLeftOut, 'more line')} left out. The command line's diff prints every change.
                  </p>
                )}
                {headerLines.length > 0 && <h3 className="diff-heading">Headers</h3>}
                <DiffLines lines={headerLines} split={split} onField={onField} />
              </ScrollArea>
            )}
          </>
        )
      }}
    </Loaded>
  )
}
