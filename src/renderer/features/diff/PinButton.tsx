import { Pin as PinIcon } from 'lucide-react'
import type { ReactNode } from 'react'
import { IconButton } from '../../ui/Button.tsx'
import { isPinned, togglePin, useDiff, type Pin } from './diff-state.ts'

export function PinButton({ pin }: { pin: Pin }): ReactNode {
  const pins = useDiff((state) => state.pins)
  const pinned = isPinned(pins, pin)
  const label = pinned
    ? 'Unpin'
    : pins.length === 1
      ? 'Compare with the pinned message'
      : 'Pin, to compare with another'
  return <IconButton icon={PinIcon} label={label} aria-pressed={pinned} onClick={() => togglePin(pin)} />
}
