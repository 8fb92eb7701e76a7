import { create } from 'zustand'
import type { Search, TimeRange } from '../../../shared/analysis.ts'
import { messageOf } from '../../../shared/errors.ts'
import { parseQuery } from '../../../shared/query.ts'
import { useNavigation } from '../shell/navigation.ts'

const TYPING_PAUSE_MS = 200

interface SearchState extends Search {
  /** What is in the box. `query` is the last of it that made sense. */
  typed: string
  problem?: string | undefined
}

const NO_SEARCH: SearchState = { typed: '', query: '', range: undefined, problem: undefined }

/** The search stays as the operator moves between channels, and ends with the capture. */
export const useSearch = create<SearchState>(() => NO_SEARCH)

useNavigation.subscribe((now, before) => now.capture !== before.capture && useSearch.setState(NO_SEARCH))

export function typeSearch(typed: string): void {
  try {
    parseQuery(typed)
  } catch (error) {
    return useSearch.setState({ typed, problem: messageOf(error) })
  }
  useSearch.setState({ typed, problem: undefined })
  setTimeout(() => useSearch.getState().typed === typed && useSearch.setState({ query: typed.trim() }), TYPING_PAUSE_MS)
}

export function narrowTo(range: TimeRange | undefined): void {
  useSearch.setState({ range })
  useNavigation.setState({ tab: 'Messages' })
}

export function useActiveSearch(): Search | undefined {
  const query = useSearch((state) => state.query)
  const range = useSearch((state) => state.range)
  return query || range ? { query, range } : undefined
}
