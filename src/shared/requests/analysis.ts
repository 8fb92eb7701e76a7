import { z } from 'zod'
import {
  channelPreferencesSchema,
  fieldPathSchema,
  preferencesSchema,
  searchSchema,
  streamBySchema,
  streamSchema,
  type Charts,
  type Comparison,
  type FieldValue,
  type Preferences,
  type ScanProgress,
  type ScrubberMark,
  type SearchStatus,
  type Series,
  type StepRow,
} from '../analysis.ts'
import type { Page } from '../captures.ts'
import { scopeSchema } from '../channels.ts'
import { id, none, ofEntry, paged } from './fields.ts'

const searched = { capture: id, scope: scopeSchema, search: searchSchema }
const ignored = z.array(fieldPathSchema).max(200)
const ofTimeline = { capture: id, stream: streamSchema, ignored, fold: z.boolean() }
const ofField = { capture: id, stream: streamSchema, path: fieldPathSchema }

export const analysisRequests = {
  'search.status': z.object(searched),
  'search.setCancelled': z.object({ ...searched, cancelled: z.boolean() }),
  'search.fields': z.object({ capture: id, scope: scopeSchema }),
  'charts.traffic': z.object({ capture: id, scope: scopeSchema, pinned: channelPreferencesSchema.shape.pinned }),
  'diff.streams': z.object({
    capture: id,
    scope: scopeSchema,
    by: streamBySchema,
    search: z.string().max(256).default(''),
  }),
  'diff.steps': z.object({ ...paged, ...ofTimeline }),
  'diff.scrubber': z.object(ofTimeline),
  'diff.compare': z.object({ before: ofEntry.optional(), after: ofEntry, ignored }),
  'diff.values': z.object({ ...paged, ...ofField }),
  'diff.plot': z.object(ofField),
  'preferences.read': none,
  'preferences.setSearches': preferencesSchema.pick({ searches: true }),
  'preferences.setChannel': channelPreferencesSchema,
} as const

export interface AnalysisResults {
  'search.status': SearchStatus
  'search.setCancelled': void
  'search.fields': { fields: string[]; likelyIds: string[] }
  'charts.traffic': Charts
  'diff.streams': ScanProgress & {
    streams: { channel: string | undefined; key: string; count: number }[]
    streamCount: number
    unplaced: number
  }
  'diff.steps': Page<StepRow>
  'diff.scrubber': ScanProgress & { marks: ScrubberMark[]; from?: number; to?: number }
  'diff.compare': Comparison
  'diff.values': Page<FieldValue>
  'diff.plot': Series
  'preferences.read': Preferences
  'preferences.setSearches': void
  'preferences.setChannel': void
}
