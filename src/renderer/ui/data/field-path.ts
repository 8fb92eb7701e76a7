export type Path = (string | number)[]

/** As JMESPath, and so as the search box takes it. */
export function expressionOf(path: Path): string {
  const steps = path.map((step) =>
    typeof step === 'number' ? `[${step}]` : `.${/^[a-z_]\w*$/i.test(step) ? step : JSON.stringify(step)}`,
  )
  return steps.join('').replace(/^\./, '')
}

export const pointerOf = (path: Path): string =>
  path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('')

/** A search for the records whose field has the value that the JSON `text` spells. */
export function filterFor(expression: string, text: string): string {
  // JMESPath would round it, so it is looked for as text.
  if (/^-?\d{16,}$/.test(text)) return text
  if (/^"[^\\']*"$/.test(text)) return `${expression} == '${text.slice(1, -1)}'`
  return `${expression} == \`${text.replaceAll('`', '\\u0060')}\``
}
