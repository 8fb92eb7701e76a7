import { Bookmark } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import { escapeControls } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Split } from '../../ui/Split.tsx'
import { Preview, Time } from '../messages/MessageCells.tsx'
import { MessagePane } from '../messages/MessagePane.tsx'
import './bookmarks.css'

/** Every bookmark of the capture, whichever channel it is on. */
export function BookmarksPane({ capture }: { capture: string }): ReactNode {
  const [chosen, setChosen] = useState<number>()
  return (
    <Loaded query={useApi('bookmarks.list', { capture })}>
      {(rows) => {
        const selected = (rows.find(({ id }) => id === chosen) ?? rows[0])?.id
        if (selected === undefined) return <Empty icon={Bookmark} title="No bookmarks" />
        return (
          <Split id="bookmarks" second="37%" min={280}>
            <div className="pane">
              <ScrollArea label="Bookmarks">
                {rows.map((row) => (
                  <button
                    key={row.id}
                    type="button"
                    className="bookmark"
                    aria-current={row.id === selected}
                    onClick={() => setChosen(row.id)}
                  >
                    <strong>{row.bookmark || 'No note'}</strong>
                    <span className="row">
                      <Time row={row} />
                      <span className="figure muted">
                        {escapeControls([row.channel, row.name].filter(Boolean).join(' · '))}
                      </span>
                      <Preview row={row} />
                    </span>
                  </button>
                ))}
              </ScrollArea>
            </div>
            <section className="pane" aria-label="Selected message">
              <MessagePane capture={capture} id={selected} />
            </section>
          </Split>
        )
      }}
    </Loaded>
  )
}
