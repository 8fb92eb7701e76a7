import { Pencil, Plus, Workflow } from 'lucide-react'
import type { ReactNode } from 'react'
import type { RuleDraft, RuleInfo } from '../../../shared/control.ts'
import { escapeControls } from '../../../shared/text.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge } from '../../ui/Badge.tsx'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Page, RowActions, Table } from '../../ui/Page.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { idsOf, type OfApp } from './app-state.ts'
import { showChangeDialog } from './changing.tsx'
import { newRule, RuleDialog } from './RuleDialog.tsx'

export function IntegrationsPane(ofApp: OfApp): ReactNode {
  const receiver = useApi('receiver.status', {}).data
  const edit = (initial: RuleDraft, existing?: RuleInfo): void =>
    attempt(
      showChangeDialog(ofApp, (controls) => (
        <RuleDialog controls={controls} initial={initial} existing={existing} {...ofApp} />
      )),
    )
  const actions = (
    <>
      <Button icon={Plus} onClick={() => edit(newRule('aws/lambda'))}>
        Lambda rule…
      </Button>
      <Button variant="primary" icon={Plus} onClick={() => edit(newRule('http', receiver?.url))}>
        Webhook…
      </Button>
    </>
  )
  return (
    <Page
      title="Integrations"
      text="What leaves Ably, and where to. Webhooks and Lambda rules can be changed here."
      actions={actions}
    >
      <Loaded query={useApi('control.rules', idsOf(ofApp))}>
        {(rules) =>
          rules.length === 0 ? (
            <Empty
              icon={Workflow}
              title="No integration rules"
              text="To see what a webhook gets, start the receiver under Webhooks and create one for it."
            />
          ) : (
            <Table columns={['Kind', 'Source', 'Channel filter', 'Sends to', 'Status']}>
              {rules.map((rule) => {
                const { id, ruleType, source, channelFilter, destination, status, draft } = rule
                return (
                  <tr key={id}>
                    <td className="name">{ruleType === 'http' ? 'webhook' : ruleType}</td>
                    <td className="mono">{source}</td>
                    <td className={channelFilter ? 'mono' : 'muted'}>
                      {escapeControls(channelFilter) || 'every channel'}
                    </td>
                    <td className="mono">{escapeControls(destination)}</td>
                    <td>
                      <Badge tone={status === 'enabled' ? 'ok' : 'idle'}>{status}</Badge>
                    </td>
                    <RowActions>
                      {draft && (
                        <IconButton icon={Pencil} label={`Change the rule ${id}`} onClick={() => edit(draft, rule)} />
                      )}
                    </RowActions>
                  </tr>
                )
              })}
            </Table>
          )
        }
      </Loaded>
    </Page>
  )
}
