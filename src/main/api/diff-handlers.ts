import { fold, startFold } from '../../core/channel/fold.ts'
import { asString } from '../../core/codec/json.ts'
import { linesBetween, snapshotOf } from '../../core/diff/messages.ts'
import { timeOf, type Readout } from '../../core/query/record.ts'
import type { Side, Stream } from '../../shared/analysis.ts'
import { pageOf } from '../../shared/paging.ts'
import { FieldHistory, StreamCounts } from '../analysis/consumers.ts'
import { marksOf, Timeline } from '../analysis/timeline.ts'
import { MESSAGE_ENTRY_KINDS } from '../capture/entry.ts'
import { onChannel, type Selection } from '../capture/selection.ts'
import type { Context, Handlers } from './context.ts'
import { readMessages } from './folds.ts'

const LISTED_STREAMS = 200
const NO_LINES = { lines: [], headerLines: [], changeCount: 0, coarse: false, linesLeftOut: 0 }

const kindsFor = (by: string): Selection['kinds'] => (by === 'member' ? ['presence'] : MESSAGE_ENTRY_KINDS)
const selectionOf = ({ by, channel }: Stream): Selection => ({
  kinds: [...kindsFor(by), 'marker'],
  ...onChannel(channel),
})

export function diffHandlers({ library, keyrings, scans }: Context): Handlers<'diff'> {
  const timeline = (capture: string, stream: Stream, ignored: string[]) =>
    scans.of(capture, selectionOf(stream), ['timeline', stream, ignored], () => new Timeline(stream, ignored))
  const field = (capture: string, stream: Stream, path: string) =>
    scans.of(capture, selectionOf(stream), ['field', stream, path], () => new FieldHistory(stream, path))

  /** The message as it stood at an entry, with the appends up to there. */
  async function standingAt({
    capture: id,
    id: entryId,
  }: {
    capture: string
    id: number
  }): Promise<{ readout: Readout; side: Side }> {
    const capture = await library.get(id)
    const keyring = await keyrings.forCapture(capture.meta)
    const entry = await capture.call('entry', entryId)
    const earlier = { kinds: MESSAGE_ENTRY_KINDS, serial: entry.serial, ...onChannel(entry.channel) }
    const entries =
      entry.kind === 'change'
        ? (await capture.call('next', earlier, 0, Number.MAX_SAFE_INTEGER)).filter((each) => each.id <= entryId)
        : [entry]
    const [first, ...changes] = readMessages(entries, keyring)
    if (!first) throw new Error('An entry was read as nothing')
    const readout = changes.reduce(
      (current, { item, decoded }) => fold(current, item, decoded),
      startFold(first.item, first.decoded),
    )
    const { name, clientId } = readout.item.wire
    return {
      readout,
      side: {
        channel: entry.channel,
        name: asString(name),
        clientId: asString(clientId),
        time: timeOf(readout.item, entry.at),
        error: readout.decoded.error,
      },
    }
  }

  return {
    async 'diff.streams'({ capture, scope, by, search }) {
      const { consumer, progress } = await scans.of(
        capture,
        { ...scope, kinds: kindsFor(by) },
        ['streams', by],
        () => new StreamCounts(by),
      )
      const found = [...consumer.streams.values()].filter(({ key }) => key.toLowerCase().includes(search.toLowerCase()))
      // In order of first appearance, so that a live list does not move under the pointer.
      return {
        ...progress,
        streams: found.slice(0, LISTED_STREAMS),
        streamCount: found.length,
        unplaced: consumer.unplaced,
      }
    },
    'diff.steps': async ({ capture, stream, ignored, fold: folded, from, count }) =>
      pageOf((await timeline(capture, stream, ignored)).consumer.rows(folded), from, count),
    async 'diff.scrubber'({ capture, stream, ignored, fold: folded }) {
      const { consumer, progress } = await timeline(capture, stream, ignored)
      return { ...progress, ...marksOf(consumer.rows(folded)) }
    },
    async 'diff.compare'({ before: earlier, after: later, ignored }) {
      const [before, after] = [earlier && (await standingAt(earlier)), await standingAt(later)]
      const [was, is] = [snapshotOf((before ?? after).readout, ignored), snapshotOf(after.readout, ignored)]
      return { before: before?.side, after: after.side, ...(was && is ? linesBetween(was, is) : NO_LINES) }
    },
    'diff.values': async ({ capture, stream, path, from, count }) =>
      pageOf((await field(capture, stream, path)).consumer.values, from, count),
    'diff.plot': async ({ capture, stream, path }) => (await field(capture, stream, path)).consumer.numbers.series(),
  }
}
