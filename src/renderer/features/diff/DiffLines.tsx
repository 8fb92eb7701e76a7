import { useEffect, useRef, type ReactNode } from 'react'
import type { DiffLine, Span } from '../../../shared/analysis.ts'
import { escapeControls } from '../../../shared/text.ts'

type Look = 'same' | 'removed' | 'added'
const SIGNS: Record<Look, string> = { same: '', removed: '−', added: '+' }

interface CellProps {
  line: DiffLine
  spans: Span[] | undefined
  look: Look
  onField: ((path: string) => void) | undefined
}

function Cell({ line: { depth, name, path }, spans, look, onField }: CellProps): ReactNode {
  if (!spans) return <div className="diff-cell absent" />
  const label = name !== undefined && `${escapeControls(name)}:`
  return (
    <div className={`diff-cell ${look}`}>
      <span className="diff-sign">{SIGNS[look]}</span>
      <span style={{ paddingLeft: depth * 14 }}>
        {label && onField && path !== undefined ? (
          <button type="button" className="diff-name" title="Show this field's history" onClick={() => onField(path)}>
            {label}
          </button>
        ) : (
          label && <span className="diff-name">{label}</span>
        )}
        {label && ' '}
        {spans.map(({ text, changed }, index) =>
          changed ? <mark key={index}>{escapeControls(text)}</mark> : escapeControls(text),
        )}
      </span>
    </div>
  )
}

export function DiffLines({
  lines,
  split,
  reveal,
  onField,
}: {
  lines: DiffLine[]
  split: boolean
  /** Brings the first change into sight. */
  reveal?: boolean
  onField?: CellProps['onField']
}): ReactNode {
  const container = useRef<HTMLDivElement>(null)
  useEffect(() => {
    if (reveal) container.current?.querySelector('.added, .removed')?.scrollIntoView({ block: 'nearest' })
  }, [lines, reveal])
  return (
    <div ref={container} className={split ? 'diff-lines split' : 'diff-lines'}>
      {lines.flatMap((line, index) => {
        if (line.status === 'folded') {
          return (
            <div key={index} className="diff-folded">
              {line.after?.[0]?.text}
            </div>
          )
        }
        const same = line.status === 'same'
        const sides: [Span[] | undefined, Look][] = same
          ? [
              [line.after, 'same'],
              [line.after, 'same'],
            ]
          : [
              [line.before, 'removed'],
              [line.after, 'added'],
            ]
        const shown = split ? sides : sides.filter(([spans], side) => spans && !(same && side === 0))
        return shown.map(([spans, look], side) => (
          <Cell key={`${index} ${side}`} line={line} spans={spans} look={look} onField={onField} />
        ))
      })}
    </div>
  )
}
