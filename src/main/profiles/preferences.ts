import { join } from 'node:path'
import {
  preferencesSchema,
  recordingSchema,
  type ChannelPreferences,
  type Preferences,
  type Recording,
} from '../../shared/analysis.ts'
import type { Home } from '../storage/home.ts'
import { JsonFile } from '../storage/json-file.ts'

const PREFERENCES_VERSION = 1
const RECENT_FILES = 10
const NONE: Preferences = { searches: [], channels: [] }

/** Saved searches, the limits of recording, and each channel's ignored and pinned fields. */
export class PreferenceStore {
  readonly #file: JsonFile<Preferences>

  constructor(home: Home) {
    this.#file = new JsonFile(join(home.path, 'preferences.json'), PREFERENCES_VERSION, preferencesSchema)
  }

  async read(): Promise<Preferences> {
    return (await this.#file.read()) ?? NONE
  }

  setSearches(searches: string[]): Promise<void> {
    return this.#file.update((stored = NONE) => ({ ...stored, searches }))
  }

  async recording(): Promise<Recording> {
    return (await this.read()).recording ?? recordingSchema.parse({})
  }

  setRecording(recording: Recording): Promise<void> {
    return this.#file.update((stored = NONE) => ({ ...stored, recording }))
  }

  noteOpened(path: string): Promise<void> {
    return this.#file.update((stored = NONE) => ({
      ...stored,
      recentFiles: [...new Set([path, ...(stored.recentFiles ?? [])])].slice(0, RECENT_FILES),
    }))
  }

  setChannel(preferences: ChannelPreferences): Promise<void> {
    const kept = preferences.ignored.length + preferences.pinned.length > 0 ? [preferences] : []
    return this.#file.update((stored = NONE) => ({
      ...stored,
      channels: [...stored.channels.filter(({ channel }) => channel !== preferences.channel), ...kept],
    }))
  }
}
