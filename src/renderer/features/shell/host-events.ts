import { request, subscribe } from '../../bridge/api.ts'
import { refresh } from '../../bridge/queries.ts'
import { toast } from '../../ui/Toasts.tsx'
import { showCapture, useNavigation } from './navigation.ts'

/** Shows what was there before the page was loaded again, the file that the console was started with, or a running session. */
export async function showFirstCapture(): Promise<true> {
  const [{ initial }, [session]] = await Promise.all([request('app.info', {}), request('sessions.list', {})])
  const { capture } = useNavigation.getState()
  if (capture && (await request('captures.summary', { id: capture }).catch(() => undefined))) return true
  // The view is left alone, since the operator may have chosen one while this was asked.
  useNavigation.setState({ capture: (initial ?? session)?.capture, scope: {}, machine: undefined })
  return true
}

/** Where the host, not the operator's hand in the page, says what to show. */
export function followHost(): void {
  subscribe((event) => {
    if (event.type === 'show') void refresh('sessions').then(() => showCapture(event.of))
    if (event.type === 'failure') toast('bad', event.message)
    if (event.type === 'rolled-over' && useNavigation.getState().capture === event.from) {
      useNavigation.setState({ capture: event.to })
      toast('ok', 'The capture was full, so recording goes on in a new one. The last is under Captures.')
    }
  })
}
