import { Option } from 'commander'
import { redactText } from '../core/formats/redact.ts'
import { fileError, systemCode } from '../main/storage/file-errors.ts'
import { explainCodesIn } from '../shared/error-codes.ts'
import { escapeControls } from '../shared/text.ts'
import { Exit } from './exit.ts'

export interface OutputOptions {
  json?: boolean
}

export const jsonOption = (): Option => new Option('--json', 'print JSON Lines on a terminal too')

export const wantsJson = ({ json }: OutputOptions): boolean => json === true || !process.stdout.isTTY

const explained = new Set<string>()

/** Progress and warnings. They may quote a server or a file, so they are escaped. */
export function warn(message: string): void {
  process.stderr.write(`channelscope: ${escapeControls(message)}\n`)
  for (const line of explainCodesIn(message))
    if (!explained.has(line) && explained.add(line)) process.stderr.write(`  ${line}\n`)
}

/** Commander quotes arguments that it does not know, and a mistaken one may be a secret. */
export function usageError(text: string): void {
  const unquoted = text.replace(/(too many arguments[^:]*):.*/, '$1.').replace(/(unknown option '[^=']+)=[^']*/, '$1')
  for (const line of redactText(unquoted)
    .replace(/^error: /, '')
    .trim()
    .split('\n'))
    warn(line)
}

let closed = false

/** Resolves when nothing more can be printed, as after `| head`. */
export const outputClosed = new Promise<void>((resolve) => {
  process.stdout.on('error', (error) => {
    if (!closed && systemCode(error) !== 'EPIPE') {
      warn(fileError('write', 'standard output', error).message)
      process.exitCode = Exit.unusable
    }
    closed = true
    resolve()
  })
  process.stderr.on('error', () => {})
})

export const isOutputClosed = (): boolean => closed

/** Resolves once the lines are handed to the system, so that a slow reader slows us instead of filling memory. */
export function printLines(lines: readonly string[], lineEnd = '\n'): Promise<void> {
  if (closed || lines.length === 0) return Promise.resolve()
  return new Promise((resolve) => process.stdout.write(lines.join(lineEnd) + lineEnd, () => resolve()))
}

/** On a terminal, escapes the controls that JSON lets through. The JSON means the same. */
export const terminalSafe = (line: string): string => (process.stdout.isTTY ? escapeControls(line) : line)

export function printJson(values: readonly unknown[]): Promise<void> {
  return printLines(values.map((value) => terminalSafe(JSON.stringify(value))))
}

export function printTable(header: string[], rows: string[][]): Promise<void> {
  const table = [header, ...rows].map((row) => row.map(escapeControls))
  const widths = header.map((_, column) => Math.max(...table.map((row) => row[column]?.length ?? 0)))
  return printLines(
    table.map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    ),
  )
}

/** What a command did: the thing itself for a program, a sentence for a person. */
export function report(options: OutputOptions, thing: unknown, sentence: string): Promise<void> {
  return wantsJson(options) ? printJson([thing]) : printLines([escapeControls(sentence)])
}

/** One line on a terminal that is written over each time. An empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\u001b[K${escapeControls(text)}`)
}
