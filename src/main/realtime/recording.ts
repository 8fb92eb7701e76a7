import { entryOfItem } from '../capture/entry.ts'
import { entryOfFrame } from '../capture/frame-entry.ts'
import type { Recorder } from '../capture/recorder.ts'
import type { ConnectionObserver } from './observer.ts'

/** Writes what happens on a connection into a capture. */
export function recordingObserver(recorder: Recorder): ConnectionObserver {
  return {
    frame(body, items) {
      const at = Date.now()
      recorder.add(entryOfFrame(body, items.length, at))
      for (const item of items) recorder.add(entryOfItem(item, at))
    },
    marker: (marker, channel) =>
      recorder.add({ kind: 'marker', channel, at: Date.now(), body: JSON.stringify(marker) }),
    state: (change, channel) => recorder.add({ kind: 'state', channel, at: Date.now(), body: JSON.stringify(change) }),
  }
}
