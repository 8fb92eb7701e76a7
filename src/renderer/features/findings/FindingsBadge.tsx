import type { ReactNode } from 'react'
import { useApi } from '../../bridge/queries.ts'
import { useNavigation } from '../shell/navigation.ts'

export function FindingsBadge(): ReactNode {
  const capture = useNavigation((state) => state.capture)
  const { findings = [] } =
    useApi('findings.list', { capture: capture ?? '' }, { enabled: capture !== undefined }).data ?? {}
  if (findings.length === 0) return null
  return (
    <span className="rail-badge figure" data-tone={findings[0]?.severity === 'error' ? 'bad' : 'warn'}>
      {findings.length > 99 ? '99+' : findings.length}
    </span>
  )
}
