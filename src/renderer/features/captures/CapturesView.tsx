import { Archive, Download, FolderOpen, Gauge, Trash2, X } from 'lucide-react'
import type { ReactNode } from 'react'
import type { CaptureSummary } from '../../../shared/captures.ts'
import { formatBytes, formatCount, formatDuration, plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge, Swatch } from '../../ui/Badge.tsx'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Page, RowActions, Table } from '../../ui/Page.tsx'
import { formatDateTime } from '../../ui/time.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { showCapture } from '../shell/navigation.ts'
import { useSessionOf } from '../shell/source.ts'
import { closeCapture, deleteCapture, openFile, saveCaptureAs } from './actions.tsx'
import { editLimits } from './LimitsDialog.tsx'

const NUMBERS = ['Length', 'Channels', 'Messages', 'Size']

function CaptureRow({ listed }: { listed: CaptureSummary }): ReactNode {
  const receiver = useApi('receiver.status', {}).data
  const receiving = receiver?.url !== undefined && receiver.capture === listed.id
  const recording = useSessionOf(listed.id) !== undefined || receiving
  const live = useApi('captures.summary', { id: listed.id }, { enabled: recording })
  const capture = (recording && live.data) || listed
  const { id, name, colour, createdAt, lastAt, messages } = capture
  const description = `${name} of ${formatDateTime(createdAt)}, with ${plural(messages, 'message')},`
  return (
    <tr>
      <td title={capture.path}>
        <div className="row name">
          {colour && <Swatch colour={colour} />}
          {name}
          {recording && <Badge tone="bad">recording</Badge>}
          {capture.place === 'file' && <Badge>opened file</Badge>}
        </div>
      </td>
      <td className="figure">{formatDateTime(createdAt)}</td>
      <td className="figure number">{lastAt && formatDuration(Math.max(0, lastAt - createdAt))}</td>
      <td className="figure number">{formatCount(capture.channels.length)}</td>
      <td className="figure number">{formatCount(messages)}</td>
      <td className="figure number">{formatBytes(capture.bytes)}</td>
      <RowActions>
        <Button onClick={() => showCapture(id)}>Open</Button>
        <IconButton icon={Download} label="Save a copy…" onClick={() => attempt(saveCaptureAs(capture))} />
        {capture.place === 'file' ? (
          <IconButton icon={X} label="Close" onClick={() => attempt(closeCapture(id))} />
        ) : (
          <IconButton
            icon={Trash2}
            label="Delete…"
            disabled={recording}
            onClick={() => attempt(deleteCapture(id, description))}
          />
        )}
      </RowActions>
    </tr>
  )
}

export function CapturesView(): ReactNode {
  const open = (
    <>
      <Button icon={Gauge} onClick={() => attempt(editLimits())}>
        Limits…
      </Button>
      <Button icon={FolderOpen} onClick={() => attempt(openFile())}>
        Open a file…
      </Button>
    </>
  )
  return (
    <Page
      title="Captures"
      text="Every session is recorded as it arrived. Encrypted payloads stay encrypted on disk."
      actions={open}
    >
      <Loaded query={useApi('captures.list', {})}>
        {({ captures, unreadable }) => (
          <>
            {unreadable.map(({ id, path, problem }) => (
              <Notice
                key={id}
                tone="warn"
                action={<IconButton icon={Trash2} label="Delete…" onClick={() => attempt(deleteCapture(id, path))} />}
              >
                {problem}
              </Notice>
            ))}
            {captures.length === 0 ? (
              <Empty
                icon={Archive}
                title="No captures yet"
                text="Recording starts by itself when you connect a profile or try the demo."
              />
            ) : (
              <Table columns={['Name', 'Started', ...NUMBERS]} numbers={NUMBERS}>
                {captures.map((capture) => (
                  <CaptureRow key={capture.id} listed={capture} />
                ))}
              </Table>
            )}
          </>
        )}
      </Loaded>
    </Page>
  )
}
