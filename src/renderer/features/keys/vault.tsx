import { useState, type ReactNode } from 'react'
import { ScopeError } from '../../../shared/errors.ts'
import { request } from '../../bridge/api.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'

function PassphraseDialog({ controls, creating }: { controls: DialogControls; creating: boolean }): ReactNode {
  const [passphrase, setPassphrase] = useState('')
  const [again, setAgain] = useState('')
  function unlock(): Promise<void> {
    if (creating && passphrase !== again) throw new Error('The two passphrases differ.')
    return request('keys.unlock', { passphrase })
  }
  const wording = creating
    ? {
        title: 'Create the vault',
        text: 'No OS keychain is in use, so secrets go into a file encrypted with this passphrase. It cannot be recovered.',
        action: 'Create vault',
      }
    : { title: 'Unlock the vault', text: 'It stays open until Channelscope quits.', action: 'Unlock' }
  return (
    <FormDialog controls={controls} onSubmit={unlock} {...wording}>
      <TextField label="Passphrase" type="password" required value={passphrase} onChange={setPassphrase} />
      {creating && <TextField label="The same again" type="password" required value={again} onChange={setAgain} />}
    </FormDialog>
  )
}

export const askPassphrase = (creating = false): Promise<void> =>
  showDialog((controls) => <PassphraseDialog controls={controls} creating={creating} />)

/** Does `work`, asking for the vault's passphrase if it turns out to be needed. */
export async function withSecrets<Result>(work: () => Promise<Result>): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    if (!(error instanceof ScopeError) || (error.code !== 'vault-locked' && error.code !== 'vault-absent')) throw error
    await askPassphrase(error.code === 'vault-absent')
    return work()
  }
}
