import type { Item } from '../../core/codec/item.ts'
import { standalone } from '../../core/formats/wire-line.ts'
import type { Marker } from '../../shared/markers.ts'
import { entryOfItem } from '../capture/entry.ts'
import { entryOfFrame } from '../capture/frame-entry.ts'
import type { Recorder } from '../capture/recorder.ts'
import type { ConnectionObserver } from './observer.ts'

/** Writes what happens on a connection into a capture. */
export function recordingObserver(recorder: Recorder): ConnectionObserver {
  /** The latest state of the connection and each channel, which a new file starts with. */
  const states = new Map<string | undefined, string>()
  /** Channels whose last message is in this file, where a delta can build on it. */
  const based = new Set<string | undefined>()
  let lost = 0

  function addMarker(marker: Marker, channel: string | undefined): void {
    recorder.add({ kind: 'marker', channel, at: Date.now(), body: JSON.stringify(marker) })
  }

  function startFile(at: number): void {
    based.clear()
    for (const [channel, body] of states) {
      recorder.add({ kind: 'state', channel, at, body })
      if (channel !== undefined) addMarker({ type: 'continued' }, channel)
    }
  }

  function readable(item: Item): Item {
    if (item.kind !== 'message') return item
    // After a loss, too, a chain starts afresh.
    if (lost !== (lost = recorder.lost)) based.clear()
    return based.size < based.add(item.channel).size && item.expanded ? standalone(item) : item
  }

  return {
    frame(body, items) {
      const at = Date.now()
      if (recorder.startsFile()) startFile(at)
      recorder.add(entryOfFrame(body, items.length, at))
      for (const item of items) recorder.add(entryOfItem(readable(item), at))
    },
    marker: addMarker,
    backlog: () => recorder.backlog,
    state(change, channel) {
      states.set(
        channel,
        JSON.stringify({ previous: change.current, current: change.current, connectionId: change.connectionId }),
      )
      recorder.add({ kind: 'state', channel, at: Date.now(), body: JSON.stringify(change) })
    },
  }
}
