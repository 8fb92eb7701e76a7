import { Plus, Tag } from 'lucide-react'
import type { ReactNode } from 'react'
import { escapeControls, formatCount } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { Button } from '../../ui/Button.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { annotate } from '../publish/AnnotateDialog.tsx'
import { tallyName } from './MessageCells.tsx'
import { RelatedList } from './RelatedList.tsx'
import { AskAbly, type RelatedProps } from './VersionsPane.tsx'

export function AnnotationsPane({ capture, message, session }: RelatedProps): ReactNode {
  const modes = session?.channels.find(({ name }) => name === message.channel)?.modes
  const unheard = modes && !modes.includes('annotation_subscribe')
  const text = unheard
    ? `Hearing each one needs the \`annotation-subscribe\` capability on \`${message.channel}\`. Summaries come without it.`
    : undefined
  return (
    <>
      <div className="bar sub-bar">
        {session && (
          <Button icon={Plus} onClick={() => attempt(annotate(session, message))}>
            Annotate…
          </Button>
        )}
        <span className="spacer" />
        <AskAbly of="annotations" message={message} session={session} />
      </div>
      {Boolean(message.tallies?.length) && (
        <ul className="tallies" aria-label="Summary">
          {message.tallies?.map((tally) => (
            <li key={`${tally.type} ${tally.name}`}>
              <div className="row">
                <strong className="clip">{tallyName(tally)}</strong>
                <span className="muted mono clip spacer">{escapeControls(tally.type)}</span>
                <strong className="figure">{formatCount(tally.count)}</strong>
              </div>
              <p className="muted">
                {escapeControls([...tally.clientIds, ...(tally.clipped ? ['and more'] : [])].join(', '))}
              </p>
            </li>
          ))}
        </ul>
      )}
      <RelatedList
        label="Annotations"
        capture={capture}
        load={(from, count) => request('messages.related', { capture, id: message.id, of: 'annotations', from, count })}
        empty={<Empty icon={Tag} title="No individual annotations were recorded" text={text} />}
      />
    </>
  )
}
