import { Ban, KeyRound, Plug, Plus, X } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { AppKey } from '../../../shared/control.ts'
import { OPERATIONS, type Operation } from '../../../shared/operations.ts'
import { escapeControls } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button, IconButton } from '../../ui/Button.tsx'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { CheckField, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Page, RowActions, Table } from '../../ui/Page.tsx'
import { attempt, toast } from '../../ui/Toasts.tsx'
import { withSecrets } from '../keys/vault.tsx'
import { idsOf, type OfApp } from './app-state.ts'
import { inApp, showChangeDialog } from './changing.tsx'

interface Grant {
  pattern: string
  operations: Operation[]
}

function GrantEditor({
  grant,
  number,
  onChange,
}: {
  grant: Grant
  number: number
  onChange(grant?: Grant): void
}): ReactNode {
  const { pattern, operations } = grant
  const toggle = (operation: Operation, on: boolean): void =>
    onChange({
      pattern,
      operations: OPERATIONS.filter((each) => (each === operation ? on : operations.includes(each))),
    })
  const literal = pattern
    .replace(/^\[.*?\]/, '')
    .split(':')
    .some((segment) => segment !== '*' && segment.includes('*'))
  return (
    <fieldset className="grant" aria-label={`Pattern ${number}`}>
      <div className="field-row">
        <TextField
          label="Channels"
          className="mono"
          required
          placeholder="chat:*"
          hint={literal ? 'Here * is a plain character. A wildcard is a whole segment, as in `chat:*`.' : undefined}
          value={pattern}
          onChange={(next) => onChange({ operations, pattern: next })}
        />
        {number > 1 && <IconButton icon={X} label="Remove this pattern" onClick={() => onChange()} />}
      </div>
      <div className="operations">
        {OPERATIONS.map((operation) => (
          <CheckField
            key={operation}
            label={operation}
            value={operations.includes(operation)}
            onChange={(on) => toggle(operation, on)}
          />
        ))}
      </div>
    </fieldset>
  )
}

function CreateKeyDialog({ controls, ...ofApp }: OfApp & { controls: DialogControls }): ReactNode {
  const [name, setName] = useState('')
  const [grants, setGrants] = useState<Grant[]>([{ pattern: '', operations: ['subscribe'] }])
  const [revocableTokens, setRevocable] = useState(false)
  async function create(): Promise<void> {
    const capability = Object.fromEntries(grants.map(({ pattern, operations }) => [pattern.trim(), operations]))
    if (Object.keys(capability).length < grants.length) throw new Error('A pattern is there twice.')
    await request('control.createKey', { ...idsOf(ofApp), key: { name, capability, revocableTokens } })
  }
  return (
    <FormDialog
      controls={controls}
      wide
      title="Create an API key"
      text={inApp(ofApp)}
      action="Create key"
      onSubmit={create}
    >
      <TextField label="Name" required value={name} onChange={setName} />
      {grants.map((grant, index) => (
        <GrantEditor
          key={index}
          grant={grant}
          number={index + 1}
          onChange={(next) => setGrants(grants.flatMap((each) => (each === grant ? (next ?? []) : each)))}
        />
      ))}
      <div className="row">
        <Button icon={Plus} onClick={() => setGrants([...grants, { pattern: '', operations: ['subscribe'] }])}>
          Add a pattern
        </Button>
      </div>
      <CheckField
        label="Its tokens can be revoked"
        hint="They then live an hour at most."
        value={revocableTokens}
        onChange={setRevocable}
      />
    </FormDialog>
  )
}

const revoke = (ofApp: OfApp, { id, name }: AppKey): Promise<void> =>
  showChangeDialog(ofApp, (controls) => (
    <FormDialog
      controls={controls}
      title={`Revoke ${escapeControls(name)}?`}
      text={`${inApp(ofApp)} Every client that uses this key or its tokens is cut off, and it cannot be undone.`}
      action="Revoke key"
      danger
      onSubmit={() => request('control.revokeKey', { ...idsOf(ofApp), id })}
    />
  ))

async function makeProfile(ofApp: OfApp, { id }: AppKey): Promise<void> {
  const { name } = await withSecrets(() => request('control.makeProfile', { ...idsOf(ofApp), id }))
  toast('ok', `Made the read-only profile \`${name}\`. Connect with it from the top bar.`)
}

export function ApiKeysPane(ofApp: OfApp): ReactNode {
  const create = (
    <Button
      variant="primary"
      icon={Plus}
      onClick={() => attempt(showChangeDialog(ofApp, (controls) => <CreateKeyDialog controls={controls} {...ofApp} />))}
    >
      Create key…
    </Button>
  )
  return (
    <Page
      title="API keys"
      text="Their secrets are never shown here. Making a profile stores one with your keys."
      actions={create}
    >
      <Loaded query={useApi('control.keys', idsOf(ofApp))}>
        {(keys) =>
          keys.length === 0 ? (
            <Empty icon={KeyRound} title="This app has no keys" />
          ) : (
            <Table columns={['Name', 'Id', 'Capability']}>
              {keys.map((key) => (
                <tr key={key.id}>
                  <td className="name">
                    {escapeControls(key.name)} {key.revoked && <Badge tone="bad">revoked</Badge>}
                  </td>
                  <td className="mono figure">{key.id}</td>
                  <td>
                    {Object.entries(key.capability).map(([pattern, operations]) => (
                      <div key={pattern}>
                        <code>{escapeControls(pattern)}</code>{' '}
                        <span className="muted">{operations.join(', ').replace(/^\*$/, 'everything')}</span>
                      </div>
                    ))}
                  </td>
                  <RowActions>
                    {!key.revoked && (
                      <>
                        <Button variant="quiet" icon={Plug} onClick={() => attempt(makeProfile(ofApp, key))}>
                          Make a profile
                        </Button>
                        <IconButton
                          icon={Ban}
                          label={`Revoke ${key.name}`}
                          onClick={() => attempt(revoke(ofApp, key))}
                        />
                      </>
                    )}
                  </RowActions>
                </tr>
              ))}
            </Table>
          )
        }
      </Loaded>
    </Page>
  )
}
