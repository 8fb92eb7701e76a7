import { Activity, CircleAlert, ClipboardPaste, FileText, Inbox, Radio, Save, Stethoscope, X } from 'lucide-react'
import type { ReactNode } from 'react'
import customerHar from '../../../../resources/samples/customer.har?raw'
import lambdaLog from '../../../../resources/samples/lambda.log?raw'
import type { Opened } from '../../../shared/captures.ts'
import type { View } from '../../../shared/commands.ts'
import { plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { Empty, Loaded, Loading } from '../../ui/Empty.tsx'
import { FileButton } from '../../ui/FileButton.tsx'
import { Split } from '../../ui/Split.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { keepCapture } from '../captures/actions.tsx'
import { useJob } from '../history/jobs.ts'
import { MessageBrowser } from '../messages/MessageBrowser.tsx'
import { goTo, showCapture } from '../shell/navigation.ts'
import { readFile, readText, useDecrypt, type Reading } from './decrypt-state.ts'
import { ImportNotices } from './ImportNotices.tsx'

const EXAMPLE = '{"name":"paid","data":"q83vEjRWeJA…","encoding":"json/utf-8/cipher+aes-256-cbc/base64"}'
const FORMS =
  'Messages, history, webhooks, Lambda logs, a HAR, an event stream, bare ciphertext… There is no format to choose.'

function Result({ opened: { capture: id, job: jobId } }: { opened: Opened }): ReactNode {
  const job = useJob((candidate) => candidate.id === jobId)
  const { findings = [] } = useApi('findings.list', { capture: id }).data ?? {}
  function showIn(view: View): void {
    showCapture(id)
    goTo(view)
  }
  const header = (
    <>
      <div className="bar">
        <h2 className="clip spacer">Read as {job?.report?.forms.join(', ')}</h2>
        {findings.length > 0 && (
          <Button icon={Stethoscope} onClick={() => showIn('Findings')}>
            {plural(findings.length, 'finding')}
          </Button>
        )}
        <Button variant="quiet" icon={Radio} onClick={() => showIn('Channels')}>
          By channel
        </Button>
        {Boolean(job?.report?.frames) && (
          <Button variant="quiet" icon={Activity} onClick={() => showIn('Connection')}>
            States and frames
          </Button>
        )}
        <Button
          variant="quiet"
          icon={Save}
          disabled={job?.state === 'running'}
          onClick={() => attempt(keepCapture(id))}
        >
          Keep as a capture
        </Button>
      </div>
      <ImportNotices capture={id} />
    </>
  )
  const empty = job?.state === 'running' ? <Loading /> : <Empty icon={Inbox} title="It holds no messages" />
  return (
    <Loaded query={useApi('captures.summary', { id })}>
      {(capture) => <MessageBrowser capture={capture} scope={{}} header={header} empty={empty} />}
    </Loaded>
  )
}

function Outcome({ reading }: { reading: Reading }): ReactNode {
  if (reading.state === 'read') return <Result key={reading.result.capture} opened={reading.result} />
  if (reading.state === 'failed')
    return <Empty icon={CircleAlert} tone="bad" title="That cannot be read" text={reading.error} />
  if (reading.state === 'reading') return <Loading />
  return (
    <Empty
      icon={ClipboardPaste}
      title="Paste a message, or drop a file"
      text="It is decrypted with your stored keys. Nothing is written to disk unless you keep it."
    >
      <Button onClick={() => readText(lambdaLog, { sample: true })}>Try a Lambda log</Button>
      <Button onClick={() => readFile(new File([customerHar], 'customer.har'), { sample: true })}>
        Try a customer's HAR
      </Button>
    </Empty>
  )
}

export function DecryptPane(): ReactNode {
  const { text, fileName, reading } = useDecrypt()
  return (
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
          <FileButton onChoose={readFile}>Choose a file…</FileButton>
          {fileName ? <Badge icon={FileText}>{fileName}</Badge> : <span className="muted clip">{FORMS}</span>}
          <span className="spacer" />
          {reading.state !== 'empty' && (
            <Button variant="quiet" icon={X} onClick={() => readText('')}>
              Clear
            </Button>
          )}
        </div>
      </div>
      <div className="pane">
        <Outcome reading={reading} />
      </div>
    </Split>
  )
}
