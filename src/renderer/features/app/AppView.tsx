import { Boxes, KeyRound, Plus, RefreshCw } from 'lucide-react'
import type { ReactNode } from 'react'
import { DEMO_PROFILE_ID } from '../../../shared/sessions.ts'
import { refresh, useApi } from '../../bridge/queries.ts'
import { Button, IconButton } from '../../ui/Button.tsx'
import { Empty, Loaded } from '../../ui/Empty.tsx'
import { Tabs } from '../../ui/Tabs.tsx'
import { attempt } from '../../ui/Toasts.tsx'
import { useNavigation } from '../shell/navigation.ts'
import { useSessionOf, useSessions } from '../shell/source.ts'
import { addAccessToken } from './AccessTokenDialog.tsx'
import { ApiKeysPane } from './ApiKeysPane.tsx'
import { useAppView, type OfApp } from './app-state.ts'
import { ChannelRulesPane } from './ChannelRulesPane.tsx'
import { IntegrationsPane } from './IntegrationsPane.tsx'
import { StatisticsPane } from './StatisticsPane.tsx'
import { WebhooksPane } from './WebhooksPane.tsx'
import './app.css'

function Chooser({
  label,
  options,
  value,
  onChange,
}: {
  label: string
  options: { id: string; name: string }[]
  value: string
  onChange(id: string): void
}): ReactNode {
  return (
    <select
      className="input chooser"
      aria-label={label}
      title={label}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    >
      {options.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  )
}

export function AppView(): ReactNode {
  const { tab, access: chosenAccess, app: chosenApp } = useAppView()
  const current = useSessionOf(useNavigation((state) => state.capture))?.profile
  const tokens = [
    ...(useApi('keys.list', {}).data?.keys.filter(({ kind }) => kind === 'control') ?? []),
    ...useSessions().flatMap(({ profile: id, name }) => (id === DEMO_PROFILE_ID ? { id, name } : [])),
  ]
  const access = (tokens.find(({ id }) => id === (chosenAccess ?? current)) ?? tokens[0])?.id
  const needsApp = tab !== 'Statistics' && tab !== 'Webhooks'
  const apps = useApi('control.apps', { access: access ?? '' }, { enabled: access !== undefined && needsApp })
  const app =
    apps.data?.find(({ id }) => id === chosenApp) ??
    apps.data?.find(({ profile }) => profile && profile.profile === current) ??
    apps.data?.[0]

  const withApp = (Pane: (ofApp: OfApp) => ReactNode): ReactNode =>
    access === undefined ? (
      <Empty
        icon={KeyRound}
        tone="accent"
        title="This needs an access token"
        text="It reaches your account's apps through Ably's Control API. The demo has one of its own."
      >
        <Button variant="primary" icon={Plus} onClick={() => attempt(addAccessToken())}>
          Add an access token…
        </Button>
      </Empty>
    ) : (
      <Loaded query={apps}>
        {() =>
          app ? (
            <Pane key={app.id} access={access} app={app} />
          ) : (
            <Empty icon={Boxes} title="This account has no apps" />
          )
        }
      </Loaded>
    )

  return (
    <Tabs
      label="Parts of the app"
      value={tab}
      onChange={(title) => useAppView.setState({ tab: title })}
      tabs={{
        'API keys': withApp(ApiKeysPane),
        'Channel rules': withApp(ChannelRulesPane),
        Integrations: withApp(IntegrationsPane),
        Webhooks: <WebhooksPane />,
        Statistics: <StatisticsPane />,
      }}
    >
      <h1 className="unseen">App</h1>
      <span className="spacer" />
      {needsApp && access !== undefined && (
        <>
          {tokens.length > 1 && (
            <Chooser
              label="Access token"
              options={tokens}
              value={access}
              onChange={(id) => useAppView.setState({ access: id })}
            />
          )}
          {app && (
            <Chooser
              label="App"
              options={apps.data ?? []}
              value={app.id}
              onChange={(id) => useAppView.setState({ app: id })}
            />
          )}
          <IconButton icon={RefreshCw} label="Refresh" onClick={() => void refresh('control')} />
          <IconButton icon={Plus} label="Add an access token…" onClick={() => attempt(addAccessToken())} />
        </>
      )}
    </Tabs>
  )
}
