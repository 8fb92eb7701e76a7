import { entryOfItem } from '../capture/entry.ts'
import type { Recorder } from '../capture/recorder.ts'
import type { ConnectionObserver } from './connection.ts'
import { entryOfFrame } from './frame-entry.ts'

/** Writes what happens on a connection into a capture. */
export function recordingObserver(recorder: Recorder): ConnectionObserver {
  return {
    frame(body, items) {
      const at = Date.now()
      recorder.add(entryOfFrame({ ...body, ...(items.length > 0 && { items: items.length }) }, at))
      for (const item of items) recorder.add(entryOfItem(item, at))
    },
    state(change, channel) {
      recorder.add({ kind: 'state', channel, at: Date.now(), body: JSON.stringify(change) })
    },
  }
}
