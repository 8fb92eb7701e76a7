import { Brain, Wrench } from 'lucide-react'
import { Fragment, type ReactNode } from 'react'
import type { PartView, ResponseView } from '../../../shared/agents.ts'
import { webAddress } from '../../../shared/links.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { Link } from '../../ui/Link.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { citedSpans } from './cited-spans.ts'
import { SourceButton } from './Signature.tsx'

const THREAD_REWIND = '2m'

interface PartProps {
  part: PartView
  onSource(ref: number): void
}

function LeftOut({ part: { leftOut } }: { part: PartView }): ReactNode {
  return (
    leftOut > 0 && (
      <p className="muted">
        {plural(leftOut, 'more character')}. The <code>transcript</code> command prints all.
      </p>
    )
  )
}

function Text({ part, onSource }: PartProps): ReactNode {
  const { text, citations } = part
  return (
    <>
      <p className="prose">
        {citedSpans(text, citations).map(({ text: span, cited, ending }, index) => (
          <Fragment key={index}>
            {cited ? <mark className="cited">{span}</mark> : span}
            {ending.length > 0 && <sup>{ending.join(',')}</sup>}
          </Fragment>
        ))}
      </p>
      <LeftOut part={part} />
      {citations.length > 0 && (
        <ol className="citations" aria-label="Citations">
          {citations.map(({ ref, url, title, source, snippet }, index) => (
            <li key={ref} className="row" title={snippet}>
              <span className="muted figure">{index + 1}</span>
              <Link url={url}>{escapeControls(title ?? url ?? source ?? '')}</Link>
              {/* The link's own host, since the annotation's name could claim any. */}
              <span className="muted clip spacer">
                {webAddress(url) ? new URL(url ?? '').host : escapeControls(url ?? '')}
              </span>
              <SourceButton of={`citation ${index + 1}`} onClick={() => onSource(ref)} />
            </li>
          ))}
        </ol>
      )}
    </>
  )
}

function ToolCall({ part, onSource }: PartProps): ReactNode {
  const { ref, tool = 'A tool', text, result } = part
  return (
    <div className="tool-call">
      <div className="row">
        <Wrench className="muted" />
        <strong className="mono clip spacer">{escapeControls(tool)}</strong>
        <SourceButton of="the tool call" onClick={() => onSource(ref)} />
      </div>
      <pre className="prose">{text}</pre>
      <LeftOut part={part} />
      {result && (
        <div className="row">
          <pre className="prose spacer">→ {result.text}</pre>
          <SourceButton of="the result" onClick={() => onSource(result.ref)} />
        </div>
      )}
    </div>
  )
}

interface PartsProps {
  response: ResponseView
  session: SessionStatus | undefined
  onSource(ref: number): void
}

function Reasoning({ response: { thread, parts }, session, onSource }: PartsProps): ReactNode {
  const thoughts = parts.filter(({ kind }) => kind === 'reasoning')
  const watched = session?.channels.find(({ name }) => name === thread)
  if (thoughts.length === 0 && !(thread && session)) return null
  function attachThread(): void {
    if (session && thread && !watched && thoughts.length === 0)
      attempt(request('channels.attach', { profile: session.profile, channel: thread, rewind: THREAD_REWIND }))
  }
  return (
    <details className="reasoning" onToggle={({ currentTarget }) => currentTarget.open && attachThread()}>
      <summary className="row muted">
        <Brain />
        {thoughts.length > 0 ? 'Reasoning' : 'Look for a reasoning thread'}
      </summary>
      {thoughts.map((part) => (
        <div key={part.ref} className="row">
          <div className="spacer">
            <p className="prose muted">{part.text}</p>
            <LeftOut part={part} />
          </div>
          <SourceButton of="the reasoning" onClick={() => onSource(part.ref)} />
        </div>
      ))}
      {thoughts.length === 0 && (
        <p className="muted">
          {watched?.state === 'attached' ? 'Nothing in the last two minutes on ' : `${watched?.state ?? 'attaching'}: `}
          <code>{escapeControls(thread ?? '')}</code> {watched?.reason?.message}
        </p>
      )}
    </details>
  )
}

/** A model's words are other people's text: they are shown as text, never as markup. */
export function Parts(props: PartsProps): ReactNode {
  const { response, onSource } = props
  return (
    <>
      <Reasoning {...props} />
      {response.parts.map((part, index) =>
        part.kind === 'text' ? (
          <Text key={index} part={part} onSource={onSource} />
        ) : (
          part.kind === 'tool' && <ToolCall key={index} part={part} onSource={onSource} />
        ),
      )}
    </>
  )
}
