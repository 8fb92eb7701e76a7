import type { ApiEvent, Method, Results, ValidInput } from '../../shared/api.ts'
import type { Scans } from '../analysis/scans.ts'
import type { CaptureLibrary } from '../capture/library.ts'
import type { Stores } from '../profiles/stores.ts'
import type { Sessions } from '../realtime/sessions.ts'
import type { Jobs } from './jobs.ts'
import type { Keyrings } from './keyrings.ts'
import type { Webhooks } from './webhooks.ts'

/** Native file dialogs. Each gives undefined when the operator cancels. */
export interface FileDialogs {
  chooseToOpen(): Promise<string | undefined>
  /** The operator has agreed to replace whatever is at the path. */
  chooseToSave(suggestedName: string): Promise<string | undefined>
}

export interface SystemNotice {
  title: string
  body: string
}

/** What differs between the desktop and the browser host. */
export interface Host {
  kind: 'desktop' | 'browser'
  dialogs?: FileDialogs
  /** The desktop page is denied every permission, the clipboard's included. */
  copy?(text: string): void | Promise<void>
  openLink?(url: string): Promise<void>
  notify?(notice: SystemNotice, onClick: () => void): void
}

export interface Context extends Stores {
  host: Host
  library: CaptureLibrary
  sessions: Sessions
  keyrings: Keyrings
  jobs: Jobs
  scans: Scans
  webhooks: Webhooks
  emit(event: ApiEvent): void
}

/** The handlers of every request whose name starts with one of `Group`. */
export type Handlers<Group extends string = string> = {
  [M in Extract<Method, `${Group}.${string}`>]: (input: ValidInput<M>) => Results[M] | Promise<Results[M]>
}
