import { Hand } from 'lucide-react'
import type { ReactNode } from 'react'
import { plural } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { showInbox } from './agents-state.ts'

export function InboxButton({ capture }: { capture: string }): ReactNode {
  const { pendingCount = 0, pending = [] } = useApi('agents.inbox', { capture }).data ?? {}
  if (pendingCount === 0) return null
  return (
    <Button
      variant="quiet"
      className="inbox-button"
      icon={Hand}
      onClick={() => showInbox(capture, pending[0]?.channel)}
    >
      {plural(pendingCount, 'approval')} waiting
    </Button>
  )
}
