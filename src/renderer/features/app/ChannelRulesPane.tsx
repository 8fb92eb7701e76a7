import { ListTree, Pencil, Plus } from 'lucide-react'
import { useState, type ReactNode } from 'react'
import type { Namespace } from '../../../shared/control.ts'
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
import { attempt } from '../../ui/Toasts.tsx'
import { idsOf, type OfApp } from './app-state.ts'
import { inApp, showChangeDialog } from './changing.tsx'

const MUTABLE = 'Annotations, updates, deletes and appends'

function NamespaceDialog({
  controls,
  given,
  ...ofApp
}: OfApp & { controls: DialogControls; given: Namespace | undefined }): ReactNode {
  const [namespace, setNamespace] = useState(given ?? { id: '', persisted: false, mutableMessages: false })
  return (
    <FormDialog
      controls={controls}
      title={given ? `Change the rule of ${escapeControls(given.id)}` : 'Create a channel rule'}
      text={inApp(ofApp)}
      action={given ? 'Change rule' : 'Create rule'}
      onSubmit={() => request('control.saveNamespace', { ...idsOf(ofApp), namespace, isNew: !given })}
    >
      {!given && (
        <TextField
          label="Namespace"
          className="mono"
          required
          placeholder="chat"
          hint="The part of a channel's name before the first colon."
          value={namespace.id}
          onChange={(id) => setNamespace({ ...namespace, id })}
        />
      )}
      <CheckField
        label="Persist messages"
        hint="History then reaches back a day or more, instead of two minutes."
        value={namespace.persisted}
        onChange={(persisted) => setNamespace({ ...namespace, persisted })}
      />
      <CheckField
        label={MUTABLE}
        hint="This persists messages too."
        value={namespace.mutableMessages}
        onChange={(mutableMessages) => setNamespace({ ...namespace, mutableMessages })}
      />
    </FormDialog>
  )
}

const onOrOff = (on: boolean): ReactNode => <Badge tone={on ? 'ok' : 'idle'}>{on ? 'on' : 'off'}</Badge>

export function ChannelRulesPane(ofApp: OfApp): ReactNode {
  const edit = (given?: Namespace): void =>
    attempt(showChangeDialog(ofApp, (controls) => <NamespaceDialog controls={controls} given={given} {...ofApp} />))
  const create = (
    <Button variant="primary" icon={Plus} onClick={() => edit()}>
      Create rule…
    </Button>
  )
  return (
    <Page title="Channel rules" text="What the channels of each namespace keep and allow." actions={create}>
      <Loaded query={useApi('control.namespaces', idsOf(ofApp))}>
        {(namespaces) =>
          namespaces.length === 0 ? (
            <Empty
              icon={ListTree}
              title="No channel rules"
              text="Every channel keeps two minutes of history, and its messages cannot be changed."
            />
          ) : (
            <Table columns={['Namespace', 'Persisted', MUTABLE]}>
              {namespaces.map((namespace) => (
                <tr key={namespace.id}>
                  <td className="mono">{escapeControls(namespace.id)}</td>
                  <td>{onOrOff(namespace.persisted || namespace.mutableMessages)}</td>
                  <td>{onOrOff(namespace.mutableMessages)}</td>
                  <RowActions>
                    <IconButton
                      icon={Pencil}
                      label={`Change the rule of ${namespace.id}`}
                      onClick={() => edit(namespace)}
                    />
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
