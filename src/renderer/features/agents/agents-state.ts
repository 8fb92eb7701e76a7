import { create } from 'zustand'
import type { ResponseView } from '../../../shared/agents.ts'
import { subscribe } from '../../bridge/api.ts'
import { showCapture, useNavigation } from '../shell/navigation.ts'

export type SidePane = 'Approvals' | 'Online' | 'Details'

interface AgentsState {
  side: SidePane
  /** What Details shows: a response, one of the messages, or both. */
  chosen?: { capture: string; response?: Pick<ResponseView, 'channel' | 'id'> | undefined; ref?: number | undefined }
}

export const useAgents = create<AgentsState>(() => ({ side: 'Approvals' }))

export const showDetails = (chosen: AgentsState['chosen']): void => useAgents.setState({ side: 'Details', chosen })

export function showInbox(capture: string, channel?: string): void {
  if (useNavigation.getState().capture !== capture) showCapture(capture)
  useNavigation.setState({ view: 'Channels', tab: 'Agents', ...(channel !== undefined && { scope: { channel } }) })
  useAgents.setState({ side: 'Approvals' })
}

/** The desktop notifies by itself. A browser does if the operator has allowed it. */
export const mayAskToNotify = (): boolean =>
  !window.channelscope && 'Notification' in window && Notification.permission === 'default'

export function followApprovalNotices(): void {
  subscribe((event) => {
    if (event.type === 'show-inbox') showInbox(event.of)
    if (event.type !== 'notice' || !('Notification' in window) || Notification.permission !== 'granted') return
    new Notification(event.title, { body: event.body }).addEventListener('click', () => {
      window.focus()
      showInbox(event.of)
    })
  })
}
