import { useState, type ReactNode } from 'react'
import { escapeControls, formatCount } from '../../../shared/text.ts'
import { Button } from '../Button.tsx'
import { Marked } from '../Marked.tsx'
import './data.css'

const CHARS_AT_ONCE = 32_768

/** Lines and tabs are kept; other control characters are spelled out. */
const visible = (text: string): string => text.replace(/[^\n\t]+/g, escapeControls)

export function TextView({ text }: { text: string }): ReactNode {
  const [shown, setShown] = useState(CHARS_AT_ONCE)
  return (
    <div className="data">
      <pre className="data-text">
        <Marked>{visible(text.slice(0, shown))}</Marked>
      </pre>
      {text.length > shown && (
        <Button onClick={() => setShown(shown * 4)}>
          Show more ({formatCount(text.length - shown)} characters left)
        </Button>
      )}
    </div>
  )
}
