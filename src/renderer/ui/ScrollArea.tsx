import type { ReactNode } from 'react'

/** Content that may overflow, which the keyboard can scroll. */
export function ScrollArea({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex
    <section className="scroll" aria-label={label} tabIndex={0}>
      {children}
    </section>
  )
}
