import '@fontsource-variable/inter'
import '@fontsource-variable/jetbrains-mono'
import './ui/tokens.css'
import './ui/base.css'
import { QueryClientProvider } from '@tanstack/react-query'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { reportVisibility } from './bridge/api.ts'
import { queryClient, refreshOnEvents } from './bridge/queries.ts'
import { followApprovalNotices } from './features/agents/agents-state.ts'
import { listenForCommands } from './features/commands/run-command.tsx'
import { App } from './features/shell/App.tsx'
import { followHost } from './features/shell/host-events.ts'
import { REMEDIES } from './features/shell/remedies.ts'
import { Remedies } from './ui/ErrorHelp.tsx'

reportVisibility()
refreshOnEvents()
followHost()
followApprovalNotices()
listenForCommands()

const root = document.getElementById('root')
if (root) {
  createRoot(root).render(
    <StrictMode>
      <QueryClientProvider client={queryClient}>
        <Remedies value={REMEDIES}>
          <App />
        </Remedies>
      </QueryClientProvider>
    </StrictMode>,
  )
}
