import { useId, type ComponentProps, type ReactNode } from 'react'
import { Sentence } from './Sentence.tsx'
import './forms.css'

interface Labelled {
  label: string
  hint?: string | undefined
  narrow?: boolean
}

interface Bound<Value> {
  value: Value
  onChange(value: Value): void
}

type Native<Tag extends 'input' | 'textarea' | 'select'> = Omit<ComponentProps<Tag>, 'value' | 'onChange'>

function Hint({ id, hint }: { id: string; hint: string | undefined }): ReactNode {
  return (
    hint && (
      <p id={`${id}-hint`} className="field-hint">
        <Sentence>{hint}</Sentence>
      </p>
    )
  )
}

function Field({
  label,
  hint,
  narrow,
  children,
}: Labelled & { children(link: { id: string; 'aria-describedby'?: string }): ReactNode }): ReactNode {
  const id = useId()
  return (
    <div className={narrow ? 'field narrow' : 'field'}>
      <label className="field-label" htmlFor={id}>
        {label}
      </label>
      {children({ id, ...(hint && { 'aria-describedby': `${id}-hint` }) })}
      <Hint id={id} hint={hint} />
    </div>
  )
}

/** A label above controls that name themselves. */
export function FieldGroup({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <div className="field narrow">
      <span className="field-label">{label}</span>
      {children}
    </div>
  )
}

export function TextField({
  label,
  hint,
  narrow,
  onChange,
  className = '',
  ...rest
}: Labelled & Bound<string> & Native<'input'>): ReactNode {
  return (
    <Field label={label} hint={hint} narrow={narrow}>
      {(link) => (
        <input
          className={`input ${className}`}
          autoComplete="off"
          spellCheck={false}
          onChange={({ target }) => onChange(target.value)}
          {...link}
          {...rest}
        />
      )}
    </Field>
  )
}

export function TextArea({ label, hint, onChange, ...rest }: Labelled & Bound<string> & Native<'textarea'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(link) => (
        <textarea
          className="input mono"
          autoComplete="off"
          spellCheck={false}
          onChange={({ target }) => onChange(target.value)}
          {...link}
          {...rest}
        />
      )}
    </Field>
  )
}

export function SelectField({
  label,
  hint,
  narrow,
  onChange,
  ...rest
}: Labelled & Bound<string> & Native<'select'>): ReactNode {
  return (
    <Field label={label} hint={hint} narrow={narrow}>
      {(link) => <select className="input" onChange={({ target }) => onChange(target.value)} {...link} {...rest} />}
    </Field>
  )
}

export function CheckField({ label, hint, value, onChange }: Labelled & Bound<boolean>): ReactNode {
  const id = useId()
  return (
    <div className="check">
      <input
        id={id}
        type="checkbox"
        checked={value}
        aria-describedby={hint && `${id}-hint`}
        onChange={({ target }) => onChange(target.checked)}
      />
      <label htmlFor={id}>{label}</label>
      <Hint id={id} hint={hint} />
    </div>
  )
}
