import { ArrowLeft, MousePointerClick } from 'lucide-react'
import type { ReactNode } from 'react'
import { formatCount, formatDuration } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Plot } from '../charts/Plot.tsx'
import { MessagePane } from '../messages/MessagePane.tsx'
import { RelatedList } from '../messages/RelatedList.tsx'
import { showDetails, useAgents } from './agents-state.ts'

interface OfResponse {
  capture: string
  channel: string | undefined
  id: string
}

const duration = (ms: number | undefined): string => (ms === undefined ? '–' : formatDuration(ms))

function Timing(response: OfResponse): ReactNode {
  return (
    <Loaded query={useApi('agents.timing', response)}>
      {({ timing, rate }) => (
        <section className="timing" aria-label="Timing">
          <dl>
            {Object.entries({
              'First token': duration(timing.firstTokenMs),
              'Per second': timing.perSecond?.toFixed(1) ?? '–',
              'Longest stall': duration(timing.longestStallMs),
              Duration: duration(timing.durationMs),
            }).map(([name, value]) => (
              <div key={name}>
                <dt className="muted">{name}</dt>
                <dd className="figure">{value}</dd>
              </div>
            ))}
          </dl>
          {rate.points.length > 1 && (
            <Plot series={rate} height={110} rate format={(value) => `${formatCount(value)}/s`} />
          )}
        </section>
      )}
    </Loaded>
  )
}

/** A response's timing and messages, or the one message that a piece came from. */
export function DetailsPane({ capture }: { capture: string }): ReactNode {
  const chosen = useAgents((state) => state.chosen)
  const { response, ref } = chosen?.capture === capture ? chosen : {}
  if (ref !== undefined) {
    return (
      <>
        {response && (
          <div className="bar sub-bar">
            <Button variant="quiet" icon={ArrowLeft} onClick={() => showDetails({ capture, response })}>
              Timing and all messages
            </Button>
          </div>
        )}
        <section className="pane" aria-label="Selected message">
          <MessagePane capture={capture} id={ref} />
        </section>
      </>
    )
  }
  if (!response)
    return (
      <Empty
        icon={MousePointerClick}
        title="Nothing selected"
        text="Choose a response's figures to see its timing and messages."
      />
    )
  return (
    <>
      <Timing capture={capture} {...response} />
      <RelatedList
        key={`${response.channel} ${response.id}`}
        label="Its messages"
        capture={capture}
        load={(from, count) => request('agents.messages', { capture, ...response, from, count })}
        empty={null}
        onSelect={({ id }) => showDetails({ capture, response, ref: id })}
      />
    </>
  )
}
