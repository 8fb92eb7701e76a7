import type { ReactNode } from 'react'
import './page.css'

interface PageProps {
  title: string
  text: string
  actions: ReactNode
  children: ReactNode
}

/** A view that is read from top to bottom, rather than worked in as panes. */
export function Page({ title, text, actions, children }: PageProps): ReactNode {
  return (
    <div className="scroll">
      <div className="page">
        <header className="row">
          <div className="spacer">
            <h1>{title}</h1>
            <p className="muted">{text}</p>
          </div>
          {actions}
        </header>
        {children}
      </div>
    </div>
  )
}

/** The last column holds each row's buttons. `numbers` names the columns that align to the right. */
export function Table({
  columns,
  numbers = [],
  children,
}: {
  columns: string[]
  numbers?: string[]
  children: ReactNode
}): ReactNode {
  return (
    <table className="table">
      <thead>
        <tr>
          {columns.map((column) => (
            <th key={column} className={numbers.includes(column) ? 'number' : undefined}>
              {column}
            </th>
          ))}
          <th>
            <span className="unseen">Actions</span>
          </th>
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  )
}

export function RowActions({ children }: { children: ReactNode }): ReactNode {
  return (
    <td className="actions">
      <div className="row">{children}</div>
    </td>
  )
}
