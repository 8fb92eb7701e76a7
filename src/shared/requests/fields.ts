import { z } from 'zod'
import { MAX_PAGE_ROWS, MAX_REQUEST_BYTES } from '../limits.ts'

export const id = z.string().min(1).max(512)
export const path = z.string().trim().min(1, 'a path is needed').max(4096)
export const secret = z.string().min(1, 'it is empty').max(16_384)
export const content = z.string().max(MAX_REQUEST_BYTES)
export const none = z.object({})
export const byId = z.object({ id })
export const ofProfile = z.object({ profile: id })
export const ofEntry = z.object({ capture: id, id: z.int() })
export const paged = {
  capture: id,
  from: z.union([z.int().min(0), z.literal('end')]),
  count: z.int().min(0).max(MAX_PAGE_ROWS),
}
