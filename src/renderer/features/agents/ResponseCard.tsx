import { Ban, GitBranch, RefreshCw } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Protocol, ResponseStatus, ResponseView, Standing } from '../../../shared/agents.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { escapeControls, formatCount, formatDuration, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { Badge, type Tone } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { cancelResponse } from './actions.tsx'
import { showDetails } from './agents-state.ts'
import { Parts } from './Parts.tsx'
import { Signature, SourceButton } from './Signature.tsx'

const MAX_INDENT = 4

const LOOKS: Record<ResponseStatus | Standing, [Tone, string]> = {
  streaming: ['accent', 'streaming'],
  complete: ['ok', 'complete'],
  cancelled: ['warn', 'cancelled'],
  error: ['bad', 'error'],
  waiting: ['warn', 'waiting for a decision'],
  quiet: ['idle', 'no end seen'],
  stalled: ['bad', 'stalled'],
  'never-ended': ['bad', 'never ended'],
}

const PROTOCOLS: Record<Protocol, string> = {
  tokens: 'A message per token',
  appends: 'A message per response',
  turn: 'A turn of AI Transport 0.0.1',
  run: 'A run of AI Transport 0.8',
  anthropic: 'Anthropic Messages events',
  openai: 'OpenAI Responses events',
}

interface ResponseCardProps {
  capture: string
  response: ResponseView
  session: SessionStatus | undefined
  /** Names its channel. */
  named: boolean
  chosen: boolean
}

export function ResponseCard({ capture, response, session, named, chosen }: ResponseCardProps): ReactNode {
  const { channel, id, protocol, status, standing, silentMs, partial, failure, prompt, cancel, branch, timing } =
    response
  const [tone, word] = LOOKS[standing ?? status]
  const onSource = (ref?: number): void => showDetails({ capture, response: { channel, id }, ref })
  const stuck = standing === 'stalled' || standing === 'never-ended'
  const relayedFor = protocol === 'turn' && response.owner !== prompt?.clientId ? response.owner : undefined
  const unseenCitations = response.sources.length > 0 && response.parts.every(({ citations }) => citations.length === 0)
  const figures = [
    timing.firstTokenMs !== undefined && `first token ${formatDuration(timing.firstTokenMs)}`,
    timing.perSecond !== undefined && `${timing.perSecond.toFixed(1)}/s`,
    plural(response.messages, 'message'),
  ]
  return (
    <li className="turn" data-depth={response.depth} style={{ marginLeft: Math.min(response.depth, MAX_INDENT) * 18 }}>
      <article aria-label={`Response ${id}`} aria-current={chosen} data-stuck={stuck || undefined}>
        {prompt && branch !== 'regenerate' && (
          <div className="prompt">
            <div className="row">
              {branch && <Badge icon={GitBranch}>edited</Badge>}
              <Signature signed={prompt} />
              {relayedFor && (
                <span
                  className="muted clip"
                  title="Named in a header by the agent, which published this prompt. Ably does not check it."
                >
                  for {escapeControls(relayedFor)}
                </span>
              )}
              <span className="spacer" />
              <SourceButton of="the prompt" onClick={() => onSource(prompt.ref)} />
            </div>
            <p className="prose">{prompt.text}</p>
          </div>
        )}
        <div className="answer">
          <header className="row">
            {branch === 'regenerate' && <Badge icon={RefreshCw}>regenerated</Badge>}
            <Signature signed={response} />
            <span className="spacer" />
            {partial && <Badge tone="warn">partial</Badge>}
            <Badge tone={tone}>
              {word}
              {stuck && silentMs !== undefined && ` · silent ${formatDuration(silentMs)}`}
            </Badge>
          </header>
          {partial && <p className="muted">{partial}, so this is not all of it.</p>}
          <Parts response={response} session={session} onSource={onSource} />
          {failure && (
            <p className="prose toned" data-tone="bad">
              {failure}
            </p>
          )}
          {cancel && (
            <div className="row">
              <Ban className="muted" />
              <span className="clip spacer">
                {escapeControls(`${cancel.clientId ?? 'An unnamed client'} cancelled ${cancel.scope}`)}
              </span>
              <SourceButton of="the cancel" onClick={() => onSource(cancel.ref)} />
            </div>
          )}
          {response.sources.length > 0 && (
            <div className="row sources">
              {response.sources.slice(0, 20).map(([source, count]) => (
                <Badge key={source} tone="accent" title="Citations of this source">
                  <span className="clip">{escapeControls(source)}</span> {formatCount(count)}
                </Badge>
              ))}
              {session && channel && unseenCitations && (
                <Button
                  variant="quiet"
                  onClick={() => attempt(request('agents.loadCitations', { profile: session.profile, channel, id }))}
                >
                  Fetch the cited spans
                </Button>
              )}
            </div>
          )}
          <footer className="row">
            <span className="mono muted clip spacer" title={PROTOCOLS[protocol]}>
              {escapeControls([named && channel, id].filter(Boolean).join(' · '))}
            </span>
            {session && status === 'streaming' && (protocol === 'turn' || protocol === 'run') && (
              <Button variant="quiet" icon={Ban} onClick={() => attempt(cancelResponse(session, response))}>
                Cancel…
              </Button>
            )}
            <Button
              variant="quiet"
              className="figure"
              title="Show its timing and its messages"
              onClick={() => onSource()}
            >
              {figures.filter(Boolean).join(' · ')}
            </Button>
          </footer>
        </div>
      </article>
    </li>
  )
}
