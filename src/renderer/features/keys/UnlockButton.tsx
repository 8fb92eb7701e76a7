import { KeyRound, LockOpen } from 'lucide-react'
import type { ReactNode } from 'react'
import { parseChannelName } from '../../../shared/channel-name.ts'
import type { KeyInfo } from '../../../shared/keys.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Button } from '../../ui/Button.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { addKey, type KeySuggestion } from './AddKeyDialog.tsx'
import { askPassphrase } from './vault.tsx'

function suggestFor(channel: string | undefined, keys: KeyInfo[]): KeySuggestion {
  const [root = '', ...rest] = parseChannelName(channel ?? '').base.split(':')
  const base = root.slice(0, 60)
  let name = base
  for (let number = 2; keys.some((key) => key.name.toLowerCase() === name.toLowerCase()); number++)
    name = `${base} ${number}`
  return { name, channels: root.includes(',') ? '' : rest.length > 0 ? `${root}:*` : root }
}

/** The shortest way from a locked message to a readable one. */
export function UnlockButton({ channel, primary }: { channel: string | undefined; primary?: boolean }): ReactNode {
  const { data } = useApi('keys.list', {})
  const outOfReach = (data?.unreadable.length ?? 0) > 0
  const vaultLocked = data?.status.vault === 'locked'
  return (
    <>
      {outOfReach && (
        <Button
          variant={primary ? 'primary' : 'plain'}
          icon={LockOpen}
          onClick={() => attempt(vaultLocked ? askPassphrase() : request('keys.retry', {}))}
        >
          {vaultLocked ? 'Unlock the vault…' : 'Try the keychain again'}
        </Button>
      )}
      <Button
        variant={primary && !outOfReach ? 'primary' : 'plain'}
        icon={KeyRound}
        onClick={() => attempt(addKey(suggestFor(channel, data?.keys ?? [])))}
      >
        Add key…
      </Button>
    </>
  )
}
