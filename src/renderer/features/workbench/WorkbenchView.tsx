import type { ReactNode } from 'react'
import { Tabs } from '../../ui/Tabs.tsx'
import { TokensPane } from '../tokens/TokensPane.tsx'
import { DecryptPane } from './DecryptPane.tsx'
import { EncryptPane } from './EncryptPane.tsx'
import { useDecrypt } from './decrypt-state.ts'
import './workbench.css'

export function WorkbenchView(): ReactNode {
  const tab = useDecrypt((state) => state.tab)
  return (
    <Tabs
      label="Tools"
      value={tab}
      onChange={(title) => useDecrypt.setState({ tab: title })}
      tabs={{ Decrypt: <DecryptPane />, Encrypt: <EncryptPane />, Tokens: <TokensPane /> }}
    >
      <h1 className="unseen">Workbench</h1>
    </Tabs>
  )
}
