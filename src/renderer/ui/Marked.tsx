import { createContext, useContext, type ReactNode } from 'react'

/** What to highlight in the text below: a pattern with one group. */
export const Highlight = createContext<RegExp | undefined>(undefined)

export function Marked({ children }: { children: string }): ReactNode {
  const pattern = useContext(Highlight)
  return pattern
    ? children.split(pattern).map((part, index) => (index % 2 ? <mark key={index}>{part}</mark> : part))
    : children
}
