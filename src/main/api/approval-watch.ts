import type { Approval } from '../../core/agents/conversation.ts'
import { isPending } from '../../core/agents/views.ts'
import type { ApiEvent } from '../../shared/api.ts'
import { escapeControls, plural } from '../../shared/text.ts'
import { understand } from '../analysis/understanding.ts'
import type { Context } from './context.ts'

const LOOK_MS = 500

/** The system keeps notifications, so what was encrypted stays out of them. */
function describe(requests: Approval[]): string {
  const [{ channel, tool, key } = {}] = requests
  if (requests.length > 1) return `${plural(requests.length, 'request')} are waiting.`
  return escapeControls(`${(!key && tool) || 'A tool call'} on ${channel}`).slice(0, 200)
}

/** Tells of each new approval request on a live session, whichever view is open and though the window is hidden. */
export function watchApprovals(context: Context): (event: ApiEvent) => void {
  const { scans, sessions, host, emit } = context
  const told = new WeakMap<object, Set<string>>()
  const due = new Set<string>()

  async function look(capture: string): Promise<void> {
    const session = sessions.recording(capture)
    if (!session) return
    const { transcript } = await understand(scans, capture)
    const known = told.get(session) ?? new Set()
    told.set(session, known)
    const fresh = transcript.conversations
      .flatMap(({ approvals }) => [...approvals.values()].filter(isPending))
      .filter(({ channel, id }) => known.size < known.add(JSON.stringify([channel, id])).size)
    if (fresh.length === 0) return
    const notice = { title: `${session.label.name}: an agent asks for approval`, body: describe(fresh) }
    if (host.notify) host.notify(notice, () => emit({ type: 'show-inbox', of: capture }))
    else emit({ type: 'notice', of: capture, ...notice })
  }

  return (event) => {
    if (!('capture' in event) || due.has(event.capture)) return
    due.add(event.capture)
    setTimeout(() => {
      due.delete(event.capture)
      // The Agents view shows why a capture cannot be read.
      look(event.capture).catch(() => {})
    }, LOOK_MS).unref()
  }
}
