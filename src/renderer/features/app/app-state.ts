import { create } from 'zustand'
import type { AppInfo } from '../../../shared/control.ts'
import { goTo } from '../shell/navigation.ts'

/** An app, and the access token that reaches it. */
export interface OfApp {
  access: string
  app: AppInfo
}

export const useAppView = create<{ tab: string; access?: string; app?: string }>(() => ({ tab: 'API keys' }))

export function showAppTab(tab: string): void {
  useAppView.setState({ tab })
  goTo('App')
}

export const idsOf = ({ access, app }: OfApp): { access: string; app: string } => ({ access, app: app.id })
