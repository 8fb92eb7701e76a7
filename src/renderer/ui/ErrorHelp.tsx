import { createContext, use, type ReactNode } from 'react'
import { CODE_IN_TEXT, explainCode, helpUrlOf } from '../../shared/error-codes.ts'
import { openLink } from '../bridge/api.ts'

/** Places in the console that mend an error, by its code. */
export const Remedies = createContext<Record<number, { label: string; go(): void }>>({})

export function ErrorHelp({ code }: { code: number }): ReactNode {
  const known = explainCode(code)
  const remedy = use(Remedies)[code]
  return (
    <span className="error-help">
      {known && `${known.meaning} ${known.next} `}
      {remedy && (
        <button type="button" className="link" onClick={remedy.go}>
          {remedy.label}
        </button>
      )}
      <button
        type="button"
        role="link"
        className="link"
        title={helpUrlOf(code)}
        onClick={() => void openLink(helpUrlOf(code))}
      >
        Ably's page on {code}
      </button>
    </span>
  )
}

/** Explains each Ably error code that a sentence mentions. */
export function HelpForCodes({ text }: { text: string }): ReactNode {
  const codes = new Set(Array.from(text.matchAll(CODE_IN_TEXT), ([, code]) => Number(code)))
  return [...codes].map((code) => <ErrorHelp key={code} code={code} />)
}
