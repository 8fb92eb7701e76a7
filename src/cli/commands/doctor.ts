import type { Command } from 'commander'
import { Diagnosis } from '../../core/findings/diagnosis.ts'
import { moment } from '../../core/findings/evidence.ts'
import { markdownReport } from '../../core/findings/report.ts'
import { explainCodesIn } from '../../shared/error-codes.ts'
import type { Finding } from '../../shared/findings.ts'
import { escapeControls, plural } from '../../shared/text.ts'
import { withCipherOptions, type CipherOptions } from '../cipher-options.ts'
import { Exit } from '../exit.ts'
import { observeFile, rolePolicyNamed } from '../observing.ts'
import { jsonOption, printJson, printLines, wantsJson, warn, type OutputOptions } from '../output.ts'

interface DoctorOptions extends CipherOptions, OutputOptions {
  profile?: string
  report?: boolean
}

const lineOf = ({ code, severity, channel, message, advice, evidence, count, first, last }: Finding): object => ({
  code,
  severity,
  channel,
  message,
  advice: [advice, ...explainCodesIn(message)].join(' '),
  evidence: evidence.map(({ kind, id, time, note }) => ({ kind, id, time, note })),
  count,
  first,
  last,
})

const readable = ({ code, severity, channel, message, advice, evidence, count }: Finding): string[] => [
  [severity.toUpperCase(), code, channel, count > 1 && plural(count, 'time')].filter(Boolean).join('  '),
  ...[message, ...explainCodesIn(message), `Next: ${advice}`].map((line) => `  ${line}`),
  ...evidence.slice(0, 3).map(({ time, note, id = '' }) => `    ${moment(time)}  ${note}  ${id}`.trimEnd()),
  '',
]

async function doctor(file: string, options: DoctorOptions): Promise<void> {
  const policy = await rolePolicyNamed(options.profile)
  const diagnosis = await observeFile(
    file,
    options,
    (meta) => new Diagnosis(meta !== undefined && meta.source !== 'import'),
  )
  const { findings, leftOut } = diagnosis.findings(true, policy)
  if (options.report) await printLines([markdownReport(findings, leftOut).trimEnd()])
  else
    await (wantsJson(options)
      ? printJson(findings.map(lineOf))
      : printLines(findings.flatMap(readable).map(escapeControls)))
  if (leftOut > 0) warn(`${plural(leftOut, 'more occurrence')} not listed.`)
  if (findings.length === 0)
    warn(`No findings.${diagnosis.hasFrames ? '' : ' It has no protocol frames, so the connection was not looked at.'}`)
  if (findings.some(({ severity }) => severity === 'error')) process.exitCode ||= Exit.faulty
}

export function addDoctor(program: Command): void {
  withCipherOptions(program.command('doctor'))
    .description('say what is wrong in a capture or HAR, with the evidence; exits 1 on an error')
    .argument('<file>', 'a capture or any known form; - for standard input')
    .option('--profile <name>', "check approvals against this profile's minimum roles")
    .option('--report', 'print Markdown for a support ticket')
    .addOption(jsonOption())
    .action(doctor)
}
