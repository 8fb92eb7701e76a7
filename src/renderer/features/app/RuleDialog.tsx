import { keepPreviousData } from '@tanstack/react-query'
import { useState, type ReactNode } from 'react'
import { parseChannelName } from '../../../shared/channel-name.ts'
import { RULE_SOURCES, type RuleDraft, type RuleInfo, type RuleSource } from '../../../shared/control.ts'
import { messageOf } from '../../../shared/errors.ts'
import { escapeControls, plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { useApi } from '../../bridge/queries.ts'
import type { DialogControls } from '../../ui/dialogs.tsx'
import { CheckField, SelectField, TextArea, TextField } from '../../ui/Field.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { useNavigation } from '../shell/navigation.ts'
import { idsOf, type OfApp } from './app-state.ts'
import { inApp } from './changing.tsx'

type Target<Type> = Extract<RuleDraft, { ruleType: Type }>['target']

interface TargetProps<Type> {
  target: Target<Type>
  onChange(target: Target<Type>): void
}

const NAMED_MATCHES = 6

export function newRule(ruleType: RuleDraft['ruleType'], url = ''): RuleDraft {
  const common = {
    status: 'enabled',
    requestMode: 'single',
    source: { type: 'channel.message', channelFilter: '' },
  } as const
  return ruleType === 'http'
    ? { ...common, ruleType, target: { url, format: 'json', enveloped: true, signingKeyId: null } }
    : {
        ...common,
        ruleType,
        target: {
          region: '',
          functionName: '',
          enveloped: true,
          authentication: { authenticationMode: 'assumeRole', assumeRoleArn: '' },
        },
      }
}

/** What the filter makes of the channels in view. */
function useFilterTrial(filter: string): string {
  const id = useNavigation((state) => state.capture)
  const inView = useApi('captures.summary', { id: id ?? '' }, { enabled: id !== undefined }).data?.channels ?? []
  const channels = [
    ...new Set(inView.flatMap(({ channel }) => (channel === undefined ? [] : parseChannelName(channel).base))),
  ].slice(0, 2000)
  const { data = [], error } = useApi('control.tryFilter', { filter, channels }, { placeholderData: keepPreviousData })
  if (error) return messageOf(error)
  if (filter === '' || channels.length === 0) return 'A regular expression. Left empty, every channel matches.'
  const names = data.slice(0, NAMED_MATCHES).map((name) => `\`${escapeControls(name)}\``)
  return `Matches ${data.length} of the ${plural(channels.length, 'channel')} in view${names.length > 0 ? `: ${names.join(' ')}` : '.'}${data.length > names.length ? ' …' : ''}`
}

function WebhookFields({
  target,
  onChange,
  ofApp,
  headerNames,
}: TargetProps<'http'> & { ofApp: OfApp; headerNames: string[] }): ReactNode {
  const keys = useApi('control.keys', idsOf(ofApp)).data?.filter(({ revoked }) => !revoked) ?? []
  const [headers, setHeaders] = useState('')
  function editHeaders(text: string): void {
    const lines = text.split('\n').filter((line) => line.trim())
    const parsed = lines
      .map((line) => /^\s*([^:]*?)\s*:\s*(.*?)\s*$/.exec(line) ?? [])
      .map(([, name = '', value = '']) => ({ name, value }))
    setHeaders(text)
    onChange({ ...target, headers: lines.length > 0 ? parsed : undefined })
  }
  return (
    <>
      <TextField
        label="URL"
        className="mono"
        required
        value={target.url}
        onChange={(url) => onChange({ ...target, url })}
      />
      <div className="field-row">
        <SelectField
          label="Sign with"
          value={target.signingKeyId ?? ''}
          onChange={(id) => onChange({ ...target, signingKeyId: id || null })}
        >
          <option value="">No key</option>
          {keys.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </SelectField>
        <SelectField
          label="Format"
          value={target.format}
          onChange={(format) => onChange({ ...target, format: format as typeof target.format })}
        >
          <option value="json">JSON</option>
          <option value="msgpack">msgpack</option>
        </SelectField>
      </div>
      <TextArea
        label="Headers"
        rows={2}
        placeholder="Name: value"
        hint={headerNames.length > 0 ? `Left empty, it keeps ${escapeControls(headerNames.join(', '))}.` : undefined}
        value={headers}
        onChange={editHeaders}
      />
    </>
  )
}

function LambdaFields({ target, onChange }: TargetProps<'aws/lambda'>): ReactNode {
  const { authentication: auth } = target
  const authenticate = (authentication: typeof auth): void => onChange({ ...target, authentication })
  return (
    <>
      <div className="field-row">
        <TextField
          label="Region"
          className="mono"
          required
          placeholder="eu-west-1"
          value={target.region}
          onChange={(region) => onChange({ ...target, region })}
        />
        <TextField
          label="Function name"
          className="mono"
          required
          value={target.functionName}
          onChange={(functionName) => onChange({ ...target, functionName })}
        />
      </div>
      <SelectField
        label="Authentication"
        value={auth.authenticationMode}
        onChange={(mode) =>
          authenticate(
            mode === 'credentials'
              ? { authenticationMode: mode, accessKeyId: '' }
              : { authenticationMode: 'assumeRole', assumeRoleArn: '' },
          )
        }
      >
        <option value="assumeRole">A role that Ably may assume</option>
        <option value="credentials">AWS credentials</option>
      </SelectField>
      {auth.authenticationMode === 'assumeRole' ? (
        <TextField
          label="Role ARN"
          className="mono"
          required
          value={auth.assumeRoleArn}
          onChange={(assumeRoleArn) => authenticate({ ...auth, assumeRoleArn })}
        />
      ) : (
        <div className="field-row">
          <TextField
            label="Access key id"
            className="mono"
            required
            value={auth.accessKeyId}
            onChange={(accessKeyId) => authenticate({ ...auth, accessKeyId })}
          />
          <TextField
            label="Secret access key"
            type="password"
            hint="It goes to Ably, and is not kept here."
            value={auth.secretAccessKey ?? ''}
            onChange={(secret) => authenticate({ ...auth, secretAccessKey: secret || undefined })}
          />
        </div>
      )}
    </>
  )
}

interface RuleDialogProps extends OfApp {
  controls: DialogControls
  initial: RuleDraft
  existing?: RuleInfo | undefined
}

export function RuleDialog({ controls, initial, existing, ...ofApp }: RuleDialogProps): ReactNode {
  const [rule, setRule] = useState(initial)
  const { source, ruleType } = rule
  const trial = useFilterTrial(source.channelFilter)
  return (
    <FormDialog
      controls={controls}
      wide
      title={`${existing ? 'Change the' : 'Create a'} ${ruleType === 'http' ? 'webhook' : 'Lambda rule'}`}
      text={inApp(ofApp)}
      action={existing ? 'Change rule' : 'Create rule'}
      onSubmit={async () => void (await request('control.saveRule', { ...idsOf(ofApp), rule, id: existing?.id }))}
    >
      <div className="field-row">
        <SelectField
          label="Source"
          value={source.type}
          onChange={(type) => setRule({ ...rule, source: { ...source, type: type as RuleSource } })}
        >
          {RULE_SOURCES.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </SelectField>
        <TextField
          label="Channel filter"
          className="mono"
          placeholder="^orders:"
          hint={trial}
          value={source.channelFilter}
          onChange={(channelFilter) => setRule({ ...rule, source: { ...source, channelFilter } })}
        />
      </div>
      {rule.ruleType === 'http' ? (
        <WebhookFields
          ofApp={ofApp}
          headerNames={existing?.headerNames ?? []}
          target={rule.target}
          onChange={(target) => setRule({ ...rule, target })}
        />
      ) : (
        <LambdaFields target={rule.target} onChange={(target) => setRule({ ...rule, target })} />
      )}
      <div className="operations">
        <CheckField
          label="Enabled"
          value={rule.status === 'enabled'}
          onChange={(on) => setRule({ ...rule, status: on ? 'enabled' : 'disabled' })}
        />
        {ruleType === 'http' && (
          <CheckField
            label="Batched"
            value={rule.requestMode === 'batch'}
            onChange={(on) => setRule({ ...rule, requestMode: on ? 'batch' : 'single' })}
          />
        )}
        {rule.requestMode === 'single' && (
          <CheckField
            label="Enveloped"
            value={rule.target.enveloped}
            onChange={(enveloped) => setRule({ ...rule, target: { ...rule.target, enveloped } } as RuleDraft)}
          />
        )}
      </div>
    </FormDialog>
  )
}
