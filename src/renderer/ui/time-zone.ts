import { create } from 'zustand'
import { persist } from 'zustand/middleware'
import { showClockInUtc } from '../../shared/text.ts'

export const useUtc = create(persist(() => ({ utc: false }), { name: 'time-zone', version: 1 }))

showClockInUtc(useUtc.getState().utc)
useUtc.subscribe(({ utc }) => showClockInUtc(utc))

export const toggleUtc = (): void => void useUtc.setState(({ utc }) => ({ utc: !utc }))
