import { keepPreviousData } from '@tanstack/react-query'
import { Ban, Check, Plus, Ticket, X } from 'lucide-react'
import type { ReactNode } from 'react'
import { messageOf, ScopeError } from '../../../shared/errors.ts'
import { OPERATIONS, type Operation } from '../../../shared/operations.ts'
import { escapeControls, formatClock } from '../../../shared/text.ts'
import type { Inspection, Verdict } from '../../../shared/tokens.ts'
import { useApi } from '../../bridge/queries.ts'
import { Badge, type Tone } from '../../ui/Badge.tsx'
import { Button } from '../../ui/Button.tsx'
import { CopyButton } from '../../ui/CopyButton.tsx'
import { Empty } from '../../ui/Empty.tsx'
import { SelectField, TextArea, TextField } from '../../ui/Field.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { ScrollArea } from '../../ui/ScrollArea.tsx'
import { Sentence } from '../../ui/Sentence.tsx'
import { Split } from '../../ui/Split.tsx'
import { Countdown, formatDate } from '../../ui/time.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { askPassphrase } from '../keys/vault.tsx'
import { mintToken, revokeTokens } from './TokenDialogs.tsx'
import { useToken } from './tokens-state.ts'
import './tokens.css'

const TYPES: Record<Inspection['type'], string> = {
  jwt: 'JWT',
  token: 'Ably token',
  'token-details': 'Token details',
  'token-request': 'Token request',
}
const SIGNATURES: Record<Inspection['signature'], [Tone, string]> = {
  valid: ['ok', 'signature valid'],
  invalid: ['bad', 'signature invalid'],
  'no-key': ['warn', 'not checked: its key is not stored'],
  none: ['idle', 'only Ably can check it'],
}

const when = (time: number | undefined): string | undefined =>
  time === undefined ? undefined : `${formatDate(time)} ${formatClock(time).slice(0, 8)}`

function Facts({ inspection }: { inspection: Inspection }): ReactNode {
  const { keyName, clientId, issued, expires, revocationKey, userClaims, problems } = inspection
  const facts = [
    ['Key', keyName],
    ['Client id', clientId ?? (inspection.type === 'token' ? undefined : 'none')],
    ['Issued', when(issued)],
    ['Expires', when(expires)],
    ['Revocation key', revocationKey],
    ...Object.entries(userClaims).map(([pattern, value]) => [`Claim on ${pattern}`, value]),
  ]
  return (
    <dl className="facts">
      {facts.map(
        ([name = '', value]) =>
          value !== undefined && (
            <div key={name}>
              <dt className="muted">{escapeControls(name)}</dt>
              <dd className="mono">
                {escapeControls(value)}
                {name === 'Expires' && expires && !problems.some(({ code }) => code === 'expired') && (
                  <span className="muted">
                    , in <Countdown until={expires} />
                  </span>
                )}
              </dd>
            </div>
          ),
      )}
    </dl>
  )
}

function Rules({
  inspection: { capability = {} },
  verdict,
}: {
  inspection: Inspection
  verdict: Verdict | undefined
}): ReactNode {
  const rules: Partial<Verdict['rules'][number]>[] =
    verdict?.rules ?? Object.entries(capability).map(([resource, operations]) => ({ resource, operations }))
  if (rules.length === 0) return null
  return (
    <section aria-label="Capability">
      <h3>Capability</h3>
      <ul className="rules">
        {rules.map(({ resource = '', operations = [], grants, reason }) => (
          <li key={resource} data-tone={grants ? 'ok' : 'idle'}>
            <div className="row">
              {reason &&
                (grants ? (
                  <Check className="toned" role="img" aria-label="Allows" />
                ) : (
                  <X className="toned" role="img" aria-label="Does not allow" />
                ))}
              <code>{escapeControls(resource)}</code>
              <span className="clip">{escapeControls(operations.join(', '))}</span>
            </div>
            {reason && (
              <p className="muted">
                <Sentence>{escapeControls(reason)}</Sentence>
              </p>
            )}
          </li>
        ))}
      </ul>
    </section>
  )
}

function Result({ inspection, verdict }: { inspection: Inspection; verdict: Verdict | undefined }): ReactNode {
  const [tone, signature] = SIGNATURES[inspection.signature]
  const claim = verdict?.userClaim
    ? `The user claim there is \`${verdict.userClaim.value}\`, from \`${verdict.userClaim.pattern}\`.`
    : 'No user claim applies.'
  return (
    <>
      <div className="bar">
        <h2>{TYPES[inspection.type]}</h2>
        <Badge tone={tone}>{signature}</Badge>
      </div>
      <ScrollArea label="What the token holds">
        <div className="fields token">
          {verdict && (
            <Notice tone={verdict.allowed === null ? 'idle' : verdict.allowed ? 'ok' : 'warn'}>
              {escapeControls(`${verdict.summary} ${claim}`)}
            </Notice>
          )}
          {inspection.problems.map(({ severity, message }) => (
            <Notice key={message} tone={severity === 'error' ? 'bad' : 'warn'}>
              {escapeControls(message)}
            </Notice>
          ))}
          {inspection.type === 'token' && (
            <p className="muted">An Ably token is opaque. The token details that came with it can be read.</p>
          )}
          <Facts inspection={inspection} />
          <Rules inspection={inspection} verdict={verdict} />
        </div>
      </ScrollArea>
    </>
  )
}

export function TokensPane(): ReactNode {
  const { text, operation, channel } = useToken()
  const given = text.trim() !== ''
  const question = channel ? { operation, channel } : undefined
  const { data, error } = useApi(
    'tokens.inspect',
    { text, question },
    { enabled: given, placeholderData: keepPreviousData },
  )
  return (
    <Split id="tokens" min={340}>
      <div className="fields token">
        <TextArea
          label="Token"
          rows={10}
          placeholder="A JWT, token details or a token request"
          value={text}
          onChange={(next) => useToken.setState({ text: next })}
        />
        <div className="row">
          <Button icon={Plus} onClick={() => attempt(mintToken())}>
            Mint…
          </Button>
          <Button icon={Ban} onClick={() => attempt(revokeTokens(given ? data?.inspection.clientId : ''))}>
            Revoke…
          </Button>
          <span className="spacer" />
          {given && <CopyButton label="Copy the token" text={text} />}
        </div>
        <div className="field-row">
          <SelectField
            label="May it"
            value={operation}
            onChange={(next) => useToken.setState({ operation: next as Operation })}
          >
            {OPERATIONS.map((name) => (
              <option key={name}>{name}</option>
            ))}
          </SelectField>
          <TextField
            label="On the channel"
            className="mono"
            placeholder="chat:lobby"
            value={channel}
            onChange={(next) => useToken.setState({ channel: next })}
          />
        </div>
      </div>
      <div className="pane">
        {given && error ? (
          <Empty icon={Ticket} tone="bad" title="This cannot be read" text={messageOf(error)}>
            {error instanceof ScopeError && error.code === 'vault-locked' && (
              <Button onClick={() => attempt(askPassphrase())}>Unlock the vault…</Button>
            )}
          </Empty>
        ) : given && data ? (
          <Result {...data} />
        ) : (
          <Empty
            icon={Ticket}
            title="Paste a token to see what it allows"
            text="It is read on this machine, and checked against the stored API key that it names."
          />
        )}
      </div>
    </Split>
  )
}
