import { create } from 'zustand'
import { persist, createJSONStorage } from 'zustand/middleware'
import type { Scope } from '../../../shared/channels.ts'
import type { View } from '../../../shared/commands.ts'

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

/** It outlasts a reload or a crash of the page, and not the window. */
export const useNavigation = create(
  persist((): Navigation => ({ view: 'Channels', scope: {}, tab: 'Messages' }), {
    name: 'navigation',
    storage: createJSONStorage(() => sessionStorage),
  }),
)

export const goTo = (view: View): void => void useNavigation.setState({ view })

/** Bookmarks are the whole capture's, so they would show nothing of the channel that was chosen. */
export const showScope = (scope: Scope): void =>
  void useNavigation.setState(({ tab }) => ({ view: 'Channels', scope, tab: tab === 'Bookmarks' ? 'Messages' : tab }))

export const showMachine = (machine: string | undefined): void =>
  void useNavigation.setState({ view: 'Connection', machine })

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
