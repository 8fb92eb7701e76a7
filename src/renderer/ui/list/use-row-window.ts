import { useEffect, useState, useSyncExternalStore } from 'react'
import { subscribe } from '../../bridge/api.ts'
import { useHostLost } from '../../bridge/socket-bridge.ts'
import { RowWindow, type LoadPage, type WindowState } from './row-window.ts'

export interface Rows<Row> extends WindowState<Row> {
  window: RowWindow<Row>
}

/** A window on rows of a capture, kept fresh. `load` is read once: give the component a new key to change it. */
export function useRowWindow<Row>(
  capture: string,
  load: LoadPage<Row>,
  outdatedByGrowth: 'total' | 'rows' = 'total',
): Rows<Row> {
  const [window] = useState(() => new RowWindow(load))
  useEffect(() => {
    const reload = (): void => window.outdate('rows')
    const stops = [
      subscribe((event) => {
        if (event.type === 'keys') reload()
        if ('capture' in event && event.capture === capture) window.outdate(event.reshaped ? 'rows' : outdatedByGrowth)
      }),
      useHostLost.subscribe((lost) => lost || reload()),
    ]
    return () => stops.forEach((stop) => stop())
  }, [capture, window, outdatedByGrowth])
  return { ...useSyncExternalStore(window.subscribe, window.getState), window }
}
