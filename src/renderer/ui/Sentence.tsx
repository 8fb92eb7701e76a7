import type { ReactNode } from 'react'

/** Text from the main process, in which names stand between backticks. */
export function Sentence({ children }: { children: string }): ReactNode {
  return children.split(/`([^`]+)`/).map((part, index) => (index % 2 ? <code key={index}>{part}</code> : part))
}
