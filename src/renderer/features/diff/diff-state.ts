import { create } from 'zustand'
import { useNavigation } from '../shell/navigation.ts'

export interface Pin {
  capture: string
  id: number
}

interface DiffState {
  by: string
  /** Narrows the streams on offer. */
  find: string
  layout: 'inline' | 'split'
  fold: boolean
  /** Messages chosen to compare, from any channel or capture. */
  pins: Pin[]
}

export const useDiff = create<DiffState>(() => ({ by: 'name', find: '', layout: 'inline', fold: true, pins: [] }))

export const streamBy = (by: string, find = ''): void => useDiff.setState({ by, find })

export const isPinned = (pins: Pin[], { capture, id }: Pin): boolean =>
  pins.some((pin) => pin.capture === capture && pin.id === id)

/** The second pin opens the comparison. A third starts a new pair. */
export function togglePin(pin: Pin): void {
  const { pins } = useDiff.getState()
  const next = isPinned(pins, pin)
    ? pins.filter((other) => !isPinned([other], pin))
    : pins.length === 1
      ? [...pins, pin]
      : [pin]
  useDiff.setState({ pins: next })
  if (next.length < 2) return
  useNavigation.setState(({ capture }) => ({ view: 'Channels', tab: 'Diff', capture: capture ?? pin.capture }))
}
