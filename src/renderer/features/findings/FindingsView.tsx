import { CircleAlert, CircleCheck, ClipboardCopy, MousePointerClick, TriangleAlert } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Evidence, Finding, FindingList } from '../../../shared/findings.ts'
import { escapeControls, formatClock, plural } from '../../../shared/text.ts'
import { copyText, request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Empty, Loaded, Loading } from '../../ui/Empty.tsx'
import { HelpForCodes } from '../../ui/ErrorHelp.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { isScanning, ScanBar } from '../../ui/ScanBar.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Sentence } from '../../ui/Sentence.tsx'
import { Split } from '../../ui/Split.tsx'
import { attempt, toast } from '../../ui/Toasts.tsx'
import { FramePane } from '../connection/Frames.tsx'
import { Timeline } from '../connection/Timeline.tsx'
import { MessagePane } from '../messages/MessagePane.tsx'
import { showScope } from '../shell/navigation.ts'
import type { Source } from '../shell/source.ts'
import './findings.css'

const FOLDED_EVIDENCE = 3

interface Chosen {
  channel: string | undefined
  evidence: Evidence
}

function FindingCard({
  finding,
  chosen,
  onChoose,
}: {
  finding: Finding
  chosen: number | undefined
  onChoose(chosen: Chosen): void
}): ReactNode {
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
          <span className="spacer" />
          {count > 1 && (
            <span className="muted figure">
              {plural(count, 'time')}
              {last !== undefined && `, last at ${formatClock(last).slice(0, 8)}`}
            </span>
          )}
        </header>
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

function EvidencePane({
  capture,
  live,
  chosen: { channel, evidence },
}: {
  capture: string
  live: boolean
  chosen: Chosen
}): ReactNode {
  if (evidence.kind === 'message') return <MessagePane capture={capture} id={evidence.ref} />
  if (evidence.kind === 'frame') return <FramePane capture={capture} id={evidence.ref} />
  return (
    <>
      <div className="bar">
        <h2 className="clip">States of {channel === undefined ? 'the connection' : escapeControls(channel)}</h2>
      </div>
      <Timeline key={channel} capture={capture} channel={channel} live={live} />
    </>
  )
}

async function copyReport(capture: string): Promise<void> {
  await copyText((await request('findings.report', { capture })).markdown)
  toast('ok', 'Copied as Markdown. It names channels and clients, and holds no payload or secret.')
}

function NoFindings({ list }: { list: FindingList }): ReactNode {
  if (isScanning(list)) return <Loading />
  const text = list.hasFrames
    ? 'The checks of encryption, continuity, delivery, presence, limits and agents see nothing wrong.'
    : 'The messages show nothing wrong. There are no protocol frames here, so the connection was not looked at.'
  return <Empty icon={CircleCheck} tone="ok" title="No findings" text={text} />
}

export function FindingsView({ capture: { id: capture }, session }: Source): ReactNode {
  const query = useApi('findings.list', { capture })
  const [picked, setPicked] = useState<Chosen>()
  const { findings = [], leftOut = 0 } = query.data ?? {}
  const [first] = findings
  const chosen = picked ?? (first?.evidence[0] && { channel: first.channel, evidence: first.evidence[0] })
  const errors = findings.filter(({ severity }) => severity === 'error').length
  return (
    <div className="pane">
      <div className="bar">
        <h1>Findings</h1>
        {findings.length > 0 && (
          <span className="muted">{`${plural(errors, 'error')}, ${plural(findings.length - errors, 'warning')}`}</span>
        )}
        <ScanBar progress={query.data} />
        <span className="spacer" />
        <Button
          variant="quiet"
          icon={ClipboardCopy}
          disabled={findings.length === 0}
          onClick={() => attempt(copyReport(capture))}
        >
          Copy report
        </Button>
      </div>
      {leftOut > 0 && (
        <Notice tone="warn">{`${plural(leftOut, 'more occurrence')} of these rules are not listed.`}</Notice>
      )}
      <Loaded query={query}>
        {(list) =>
          findings.length === 0 ? (
            <NoFindings list={list} />
          ) : (
            <Split id="findings" second="40%" min={300}>
              <div className="pane">
                <ScrollArea label="Findings">
                  <ul className="findings">
                    {findings.map((finding) => (
                      <FindingCard
                        key={finding.key}
                        finding={finding}
                        chosen={chosen?.evidence.ref}
                        onChoose={setPicked}
                      />
                    ))}
                  </ul>
                </ScrollArea>
              </div>
              <section className="pane" aria-label="Selected evidence">
                {chosen ? (
                  <EvidencePane capture={capture} live={session !== undefined} chosen={chosen} />
                ) : (
                  <Empty icon={MousePointerClick} title="No evidence selected" />
                )}
              </section>
            </Split>
          )
        }
      </Loaded>
    </div>
  )
}
