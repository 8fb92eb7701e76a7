import { PerformanceObserver } from 'node:perf_hooks'
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8'

const LARGE_ENOUGH_BYTES = 32 * 1024 * 1024

/**
 * Under steady traffic V8 doubles its young generation up to 128 MiB, which holds only garbage and buys no speed.
 * The flag that caps it is read at start-up alone, so this stops the doubling instead.
 */
export function keepYoungHeapSmall(): void {
  const observer = new PerformanceObserver(() => {
    const young = getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space')
    if ((young?.space_size ?? 0) < LARGE_ENOUGH_BYTES) return
    setFlagsFromString('--semi-space-growth-factor=1')
    observer.disconnect()
  })
  observer.observe({ entryTypes: ['gc'] })
}
