import { ToggleGroup } from 'radix-ui'
import type { ReactNode } from 'react'
import './controls.css'

interface SegmentedProps<Value extends string> {
  label: string
  /** The text of each choice, by its value. */
  options: Partial<Record<NoInfer<Value>, string>>
  value: Value
  onChange(value: NoInfer<Value>): void
}

export function Segmented<Value extends string>({ label, options, value, onChange }: SegmentedProps<Value>): ReactNode {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      onValueChange={(next) => next && onChange(next as Value)}
    >
      {Object.entries<string | undefined>(options).map(([option, text]) => (
        <ToggleGroup.Item key={option} value={option}>
          {text}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  )
}
