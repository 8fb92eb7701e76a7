import { History, Inbox, Save } from 'lucide-react'
import { useState, type ReactNode, type SyntheticEvent } from 'react'
import { MAX_HISTORY_ROWS } from '../../../shared/limits.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { Empty, Loaded, Loading } from '../../ui/Empty.tsx'
import { SelectField, TextField } from '../../ui/Field.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { keepCapture } from '../captures/actions.tsx'
import { MessageBrowser } from '../messages/MessageBrowser.tsx'
import { loadHistory, useHistory } from './history-state.ts'
import { JobNotice } from './JobNotice.tsx'
import { useJob } from './jobs.ts'
import './history.css'

const RETENTION = 'Ably keeps two minutes of a channel, and longer only where its namespace is persisted.'

function Result({ capture: id, job: jobId }: { capture: string; job: string | undefined }): ReactNode {
  const job = useJob((candidate) => candidate.id === jobId)
  const empty =
    job?.state === 'running' ? (
      <Loading />
    ) : (
      <Empty icon={Inbox} title="Nothing was fetched" text={job?.state === 'done' ? RETENTION : undefined} />
    )
  return (
    <>
      <JobNotice job={job} doing="Fetching" />
      <Loaded query={useApi('captures.summary', { id })}>
        {(capture) => <MessageBrowser key={job?.state} capture={capture} scope={{}} empty={empty} />}
      </Loaded>
    </>
  )
}

export function HistoryPane({ profile, channel }: { profile: string; channel: string }): ReactNode {
  const last = useHistory()
  const capture = last.profile === profile && last.channel === channel ? last.capture : undefined
  const [of, setOf] = useState('messages')
  const [start, setStart] = useState('')
  const [end, setEnd] = useState('')
  const [direction, setDirection] = useState('backwards')
  const [limit, setLimit] = useState('1000')

  function fetchRange(event: SyntheticEvent): void {
    event.preventDefault()
    // The fields stop at seconds, and the end takes in the whole of its second.
    const range = {
      start: start ? Date.parse(start) : undefined,
      end: end ? Date.parse(end) + 999 : undefined,
      limit: Number(limit),
    }
    attempt(
      loadHistory({
        profile,
        channel,
        ...range,
        of: of === 'presence' ? of : 'messages',
        direction: direction === 'forwards' ? direction : 'backwards',
      }),
    )
  }

  return (
    <>
      <form className="history-form" onSubmit={fetchRange}>
        <SelectField label="Of" value={of} onChange={setOf}>
          <option value="messages">Messages</option>
          <option value="presence">Presence</option>
        </SelectField>
        <TextField label="From" type="datetime-local" step={1} value={start} onChange={setStart} />
        <TextField label="To" type="datetime-local" step={1} value={end} onChange={setEnd} />
        <SelectField label="Take the" value={direction} onChange={setDirection}>
          <option value="backwards">Latest</option>
          <option value="forwards">Earliest</option>
        </SelectField>
        <TextField
          label="At most"
          narrow
          type="number"
          required
          min={1}
          max={MAX_HISTORY_ROWS}
          value={limit}
          onChange={setLimit}
        />
        <Button type="submit" variant="primary">
          Fetch
        </Button>
        {capture && (
          <Button variant="quiet" icon={Save} title="Keep as a capture" onClick={() => attempt(keepCapture(capture))}>
            Keep
          </Button>
        )}
      </form>
      {capture ? (
        <Result key={capture} capture={capture} job={last.job} />
      ) : (
        <Empty
          icon={History}
          title="Fetch what was published earlier"
          text={`Leave the times empty for the latest. ${RETENTION}`}
        />
      )}
    </>
  )
}
