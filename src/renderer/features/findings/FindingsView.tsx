import { CircleCheck, ClipboardCopy, MousePointerClick } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { FindingList } from '../../../shared/findings.ts'
import { escapeControls, plural } from '../../../shared/text.ts'
import { copyText, request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { Empty, Loaded, Loading } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { isScanning, ScanBar } from '../../ui/ScanBar.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Split } from '../../ui/Split.tsx'
import { attempt, toast } from '../../ui/Toasts.tsx'
import { FramePane } from '../connection/Frames.tsx'
import { Timeline } from '../connection/Timeline.tsx'
import { MessagePane } from '../messages/MessagePane.tsx'
import type { Source } from '../shell/source.ts'
import { acrossChannels } from './across-channels.ts'
import { FindingCard, type Chosen } from './FindingCard.tsx'
import './findings.css'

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
                    {acrossChannels(findings).map((alike) => (
                      <FindingCard
                        key={alike[0].key}
                        alike={alike}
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
