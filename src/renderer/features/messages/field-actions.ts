import { ChartLine, Filter, GitCompareArrows } from 'lucide-react'
import { parseChannelName } from '../../../shared/channel-name.ts'
import { RECORD_FIELDS } from '../../../shared/query.ts'
import { request } from '../../bridge/api.ts'
import type { Field, FieldAction } from '../../ui/data/FieldMenu.tsx'
import { expressionOf, filterFor, pointerOf } from '../../ui/data/field-path.ts'
import { streamBy, useDiff } from '../diff/diff-state.ts'
import { typeSearch } from '../search/search-state.ts'
import { showCapture, useNavigation } from '../shell/navigation.ts'

function showIn(capture: string, tab: string): void {
  if (useNavigation.getState().capture !== capture) showCapture(capture)
  useNavigation.setState({ view: 'Channels', tab })
}

async function plot(capture: string, attached: string, pointer: string): Promise<void> {
  const channel = parseChannelName(attached).base
  const stored = (await request('preferences.read', {})).channels.find((each) => each.channel === channel)
  await request('preferences.setChannel', {
    channel,
    ignored: [],
    ...stored,
    pinned: [...new Set([...(stored?.pinned ?? []), pointer])],
  })
  showIn(capture, 'Charts')
  useNavigation.setState({ scope: { channel: attached } })
}

/** What can be done with a field of a message. `root` is where its tree stands in a record. */
export const fieldActions =
  (capture: string, channel: string | undefined, root: string[]) =>
  ({ path, type, text }: Field): FieldAction[] => {
    const full = [...root, ...path]
    const searchable =
      type !== 'object' && type !== 'array' && RECORD_FIELDS.includes(String(full[0])) && full[0] !== 'action'
    const plottable = type === 'number' && root[0] === 'data' && channel !== undefined
    return [
      {
        label: 'Filter by this',
        icon: Filter,
        disabled: !searchable,
        async run() {
          showIn(capture, 'Messages')
          typeSearch(filterFor(expressionOf(full), text))
        },
      },
      {
        label: 'Follow its changes',
        icon: GitCompareArrows,
        disabled: !searchable || type === 'null',
        async run() {
          useDiff.setState({ pins: [] })
          streamBy(expressionOf(full), type === 'string' ? String(JSON.parse(text)) : text)
          showIn(capture, 'Diff')
        },
      },
      {
        label: 'Plot this',
        icon: ChartLine,
        disabled: !plottable,
        run: () => plot(capture, channel ?? '', pointerOf(path)),
      },
    ]
  }
