import { create } from 'zustand'
import type { Scope } from '../../../shared/channels.ts'

export type View = 'Channels' | 'Connection' | 'Findings' | 'Workbench' | 'App' | 'Captures' | 'Keys' | 'Profiles'

interface Navigation {
  view: View
  /** The capture that Channels and Connection show. It is live while a session records into it. */
  capture?: string | undefined
  scope: Scope
  /** Which view of a channel is open. */
  tab: string
  /** The channel whose states Connection shows, instead of the connection's. */
  machine?: string | undefined
}

export const useNavigation = create<Navigation>(() => ({ view: 'Channels', scope: {}, tab: 'Messages' }))

export const goTo = (view: View): void => useNavigation.setState({ view })

export const showScope = (scope: Scope): void => useNavigation.setState({ view: 'Channels', scope })

export const showMachine = (machine: string | undefined): void =>
  useNavigation.setState({ view: 'Connection', machine })

export function showCapture(capture: string): void {
  useNavigation.setState(({ view }) => ({
    capture,
    scope: {},
    machine: undefined,
    view: view === 'Connection' || view === 'Findings' ? view : 'Channels',
  }))
}

export function forgetCapture(capture: string): void {
  if (useNavigation.getState().capture === capture) useNavigation.setState({ capture: undefined })
}
