import { useState, type ReactNode } from 'react'
import { Tabs } from '../../ui/Tabs.tsx'
import { DecryptPane } from './DecryptPane.tsx'
import { EncryptPane } from './EncryptPane.tsx'
import './workbench.css'

export function WorkbenchView(): ReactNode {
  const [tab, setTab] = useState('Decrypt')
  return (
    <Tabs label="Tools" value={tab} onChange={setTab} tabs={{ Decrypt: <DecryptPane />, Encrypt: <EncryptPane /> }}>
      <h1 className="unseen">Workbench</h1>
    </Tabs>
  )
}
