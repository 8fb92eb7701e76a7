import { Dices, KeyRound, Pencil, Plus, ShieldCheck, Trash2, Vault } from 'lucide-react'
import type { ReactNode } from 'react'
import type { Results } from '../../../shared/api.ts'
import { kindLabel, purposeOf } from '../../../shared/key-labels.ts'
import type { KeyInfo } from '../../../shared/keys.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Page, RowActions, Table } from '../../ui/Page.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { addKey } from './AddKeyDialog.tsx'
import { editKey, generateKey, removeKey } from './key-dialogs.tsx'
import { askPassphrase } from './vault.tsx'

const STORE_NAMES = { keychain: 'Keychain', vault: 'Vault', demo: 'Built in, public' }
const VAULT_STATES = { absent: 'It is created with your first key.', locked: 'It is locked.', open: 'It is open.' }

function StoreNotices({ status, unreadable }: Results['keys.list']): ReactNode {
  const locked = status.vault === 'locked'
  const unlock = locked && <Button onClick={() => attempt(askPassphrase())}>Unlock the vault…</Button>
  const [problem] = locked ? [] : unreadable
  return (
    <>
      {status.store === 'keychain' ? (
        <Notice
          tone="ok"
          icon={ShieldCheck}
          action={unlock}
        >{`Secrets are kept in the OS keychain (${status.detail}).`}</Notice>
      ) : (
        <Notice tone={locked ? 'warn' : 'idle'} icon={Vault} action={unlock}>
          {`Secrets are kept in an encrypted vault, because ${status.detail}. ${VAULT_STATES[status.vault]}`}
        </Notice>
      )}
      {problem && (
        <Notice tone="bad" action={<Button onClick={() => attempt(request('keys.retry', {}))}>Try again</Button>}>
          {`Key \`${problem.name}\` cannot be read. ${problem.reason}`}
        </Notice>
      )}
    </>
  )
}

function KeyRow({ stored: key }: { stored: KeyInfo }): ReactNode {
  return (
    <tr>
      <td className="name">{key.name}</td>
      <td>
        <Badge tone={key.kind === 'cipher' ? 'accent' : 'idle'}>{kindLabel(key)}</Badge>
      </td>
      <td className="mono figure">{key.fingerprint.replace(/.{4}(?=.)/g, '$& ')}</td>
      <td className="mono">{purposeOf(key)}</td>
      <td className="muted">{STORE_NAMES[key.store]}</td>
      <RowActions>
        {key.store !== 'demo' && (
          <>
            <IconButton icon={Pencil} label={`Edit ${key.name}`} onClick={() => attempt(editKey(key))} />
            <IconButton icon={Trash2} label={`Remove ${key.name}`} onClick={() => attempt(removeKey(key))} />
          </>
        )}
      </RowActions>
    </tr>
  )
}

export function KeysView(): ReactNode {
  const actions = (
    <>
      <Button icon={Dices} onClick={() => attempt(generateKey())}>
        Generate…
      </Button>
      <Button variant="primary" icon={Plus} onClick={() => attempt(addKey())}>
        Add key…
      </Button>
    </>
  )
  return (
    <Page
      title="Keys"
      text="API keys and tokens connect; cipher keys decrypt, live and in every capture."
      actions={actions}
    >
      <Loaded query={useApi('keys.list', {})}>
        {(list) => (
          <>
            <StoreNotices {...list} />
            {list.keys.length === 0 ? (
              <Empty
                icon={KeyRound}
                title="No keys yet"
                text="Add a cipher key, and every message that it encrypted becomes readable, earlier ones too."
              />
            ) : (
              <Table columns={['Name', 'Kind', 'Fingerprint', 'For', 'Kept in']}>
                {list.keys.map((key) => (
                  <KeyRow key={key.id} stored={key} />
                ))}
              </Table>
            )}
          </>
        )}
      </Loaded>
    </Page>
  )
}
