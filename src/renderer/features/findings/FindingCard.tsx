import { CircleAlert, TriangleAlert } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Evidence, Finding } from '../../../shared/findings.ts'
import { escapeControls, formatClock, plural } from '../../../shared/text.ts'
import { Badge } from '../../ui/Badge.tsx'
import { HelpForCodes } from '../../ui/ErrorHelp.tsx'
import { Sentence } from '../../ui/Sentence.tsx'
import { showScope } from '../shell/navigation.ts'
import type { Alike } from './across-channels.ts'

const FOLDED_EVIDENCE = 3
const FOLDED_CHANNELS = 20

export interface Chosen {
  channel: string | undefined
  evidence: Evidence
}

function ChannelChoice({
  alike,
  shown,
  onShow,
}: {
  alike: Alike
  shown: Finding
  onShow(finding: Finding): void
}): ReactNode {
  const [unfolded, setUnfolded] = useState(false)
  return (
    <div className="finding-channels" role="group" aria-label="Channels">
      {alike.slice(0, unfolded ? undefined : FOLDED_CHANNELS).map((finding) => (
        <button
          key={finding.key}
          type="button"
          className="clip"
          aria-pressed={finding === shown}
          onClick={() => onShow(finding)}
        >
          {escapeControls(finding.channel ?? '')}
        </button>
      ))}
      {!unfolded && alike.length > FOLDED_CHANNELS && (
        <button type="button" onClick={() => setUnfolded(true)}>
          {alike.length - FOLDED_CHANNELS} more…
        </button>
      )}
    </div>
  )
}

interface FindingCardProps {
  alike: Alike
  chosen: number | undefined
  onChoose(chosen: Chosen): void
}

export function FindingCard({ alike, chosen, onChoose }: FindingCardProps): ReactNode {
  const [shownKey, setShownKey] = useState<string>()
  const finding = alike.find(({ key }) => key === shownKey) ?? alike[0]
  function show({ key, channel, evidence: [first] }: Finding): void {
    setShownKey(key)
    if (first) onChoose({ channel, evidence: first })
  }
  const { code, severity, channel, message, advice, evidence, count, last } = finding
  const [unfolded, setUnfolded] = useState(false)
  const isError = severity === 'error'
  return (
    <li>
      <article className="finding" data-tone={isError ? 'bad' : 'warn'} aria-label={code}>
        <header className="row">
          <Badge tone={isError ? 'bad' : 'warn'} icon={isError ? CircleAlert : TriangleAlert}>
            {severity}
          </Badge>
          <h2>{code}</h2>
          {channel !== undefined && (
            <button type="button" className="link clip" onClick={() => showScope({ channel })}>
              {escapeControls(channel)}
            </button>
          )}
          {alike.length > 1 && <span className="muted figure">and {plural(alike.length - 1, 'other channel')}</span>}
          <span className="spacer" />
          {count > 1 && (
            <span className="muted figure">
              {plural(count, 'time')}
              {last !== undefined && `, last at ${formatClock(last).slice(0, 8)}`}
            </span>
          )}
        </header>
        {alike.length > 1 && <ChannelChoice alike={alike} shown={finding} onShow={show} />}
        <p>
          <Sentence>{escapeControls(message)}</Sentence>
          <HelpForCodes text={message} />
        </p>
        <p>
          <strong>Next: </strong>
          <Sentence>{advice}</Sentence>
        </p>
        <ul className="evidence" aria-label="Evidence">
          {evidence.slice(0, unfolded ? undefined : FOLDED_EVIDENCE).map((piece) => (
            <li key={piece.ref}>
              <button
                type="button"
                className="row"
                aria-current={piece.ref === chosen}
                onClick={() => onChoose({ channel, evidence: piece })}
              >
                <span className="mono muted">{piece.time === undefined ? '–' : formatClock(piece.time)}</span>
                <span className="clip spacer">{piece.note}</span>
                <span className="muted">{piece.kind}</span>
              </button>
            </li>
          ))}
        </ul>
        {!unfolded && evidence.length > FOLDED_EVIDENCE && (
          <button type="button" className="link" onClick={() => setUnfolded(true)}>
            Show {evidence.length - FOLDED_EVIDENCE} more
          </button>
        )}
      </article>
    </li>
  )
}
