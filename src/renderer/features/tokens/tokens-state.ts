import { create } from 'zustand'
import type { Operation } from '../../../shared/operations.ts'

/** Kept outside the view, so that a trip to Keys loses nothing. */
export const useToken = create<{ text: string; operation: Operation; channel: string }>(() => ({
  text: '',
  operation: 'subscribe',
  channel: '',
}))
