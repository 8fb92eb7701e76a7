import { CircleAlert, ClipboardPaste, FileText, FolderOpen, Inbox, Save, X } from 'lucide-react'
import { useRef, useState, type DragEvent, type ReactNode } from 'react'
import type { ImportResult } from '../../../shared/captures.ts'
import { plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Empty, Loaded, Loading } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Split } from '../../ui/Split.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { keepCapture } from '../captures/actions.tsx'
import { MessageBrowser } from '../messages/MessageBrowser.tsx'
import { readFile, readText, useDecrypt, type Reading } from './decrypt-state.ts'

const EXAMPLE = '{"name":"paid","data":"q83vEjRWeJA…","encoding":"json/utf-8/cipher+aes-256-cbc/base64"}'

function Problems({ problems, problemCount }: ImportResult): ReactNode {
  return (
    <Notice tone="warn">
      <details>
        <summary>{plural(problemCount, 'part')} could not be read. The rest is shown.</summary>
        <ul className="problems">
          {problems.map(({ line, message }, index) => (
            <li key={index}>
              {line !== undefined && `Line ${line}: `}
              {message}
            </li>
          ))}
          {problemCount > problems.length && <li>…and {problemCount - problems.length} more.</li>}
        </ul>
      </details>
    </Notice>
  )
}

function Result({ result }: { result: ImportResult }): ReactNode {
  const header = (
    <>
      <div className="bar">
        <h2 className="clip spacer">Read as {result.forms.join(', ')}</h2>
        <Button variant="quiet" icon={Save} onClick={() => attempt(keepCapture(result.capture))}>
          Keep as a capture
        </Button>
      </div>
      {result.problemCount > 0 && <Problems {...result} />}
    </>
  )
  return (
    <Loaded query={useApi('captures.summary', { id: result.capture })}>
      {(capture) => (
        <MessageBrowser
          capture={capture}
          scope={{}}

          header={header}
          empty={<Empty icon={Inbox} title="It holds no messages" />}
        />
      )}
    </Loaded>
  )
}

function Outcome({ reading }: { reading: Reading }): ReactNode {
  if (reading.state === 'read') return <Result key={reading.result.capture} result={reading.result} />
  if (reading.state === 'failed')
    return <Empty icon={CircleAlert} tone="bad" title="That cannot be read" text={reading.error} />
  if (reading.state === 'reading') return <Loading />
  return (
    <Empty
      icon={ClipboardPaste}
      title="Paste a message, or drop a file"
      text="It is decrypted with your stored keys. Nothing is written to disk unless you keep it."
    />
  )
}

export function DecryptPane(): ReactNode {
  const { text, fileName, reading } = useDecrypt()
  const chooser = useRef<HTMLInputElement>(null)
  const [hovering, setHovering] = useState(false)

  function onDrag(event: DragEvent): void {
    if (!event.dataTransfer.types.includes('Files')) return
    event.preventDefault()
    setHovering(event.type === 'dragover')
    const [file] = event.dataTransfer.files
    if (event.type === 'drop' && file) readFile(file)
  }

  return (
    <div className={hovering ? 'pane drop-target' : 'pane'} onDragOver={onDrag} onDragLeave={onDrag} onDrop={onDrag}>
      <Split id="workbench" orientation="vertical" first={170} min={110}>
        <div className="pane paste">
          <textarea
            className="input mono"
            aria-label="Messages to decrypt"
            placeholder={EXAMPLE}
            spellCheck={false}
            value={text}
            onChange={({ target }) => readText(target.value)}
          />
          <div className="row">
            <Button icon={FolderOpen} onClick={() => chooser.current?.click()}>
              Choose a file…
            </Button>
            {fileName ? (
              <Badge icon={FileText}>{fileName}</Badge>
            ) : (
              <span className="muted clip">
                A wire message, history, JSON Lines or protocol frames; there is no format to choose.
              </span>
            )}
            <span className="spacer" />
            {reading.state !== 'empty' && (
              <Button variant="quiet" icon={X} onClick={() => readText('')}>
                Clear
              </Button>
            )}
          </div>
          <input
            ref={chooser}
            type="file"
            hidden
            onChange={({ target }) => {
              if (target.files?.[0]) readFile(target.files[0])
              target.value = ''
            }}
          />
        </div>
        <div className="pane">
          <Outcome reading={reading} />
        </div>
      </Split>
    </div>
  )
}
