import { useEffect, useRef, useState, type ReactNode } from 'react'
import { formatBytes } from '../../../shared/text.ts'
import { Button } from '../Button.tsx'
import { hexDump } from './hex.ts'
import './data.css'

const BYTES_AT_ONCE = 8192
/** Room for a line of sixteen bytes. */
const WIDE_PIXELS = 530

export function HexView({ bytes }: { bytes: Uint8Array }): ReactNode {
  const element = useRef<HTMLDivElement>(null)
  const [shown, setShown] = useState(BYTES_AT_ONCE)
  const [wide, setWide] = useState(false)
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => setWide((entry?.contentRect.width ?? 0) >= WIDE_PIXELS))
    if (element.current) observer.observe(element.current)
    return () => observer.disconnect()
  }, [])
  return (
    <div ref={element} className="data">
      <pre>{hexDump(bytes.subarray(0, shown), wide ? 16 : 8)}</pre>
      {bytes.length > shown && (
        <Button onClick={() => setShown(shown * 4)}>Show more ({formatBytes(bytes.length - shown)} left)</Button>
      )}
    </div>
  )
}
