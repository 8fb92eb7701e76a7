import type { Command } from 'commander'
import { transcriptLines, type ApprovalLine, type ResponseLine } from '../../core/agents/lines.ts'
import { asText } from '../../core/agents/message.ts'
import { Transcript } from '../../core/agents/transcript.ts'
import { escapeControls, plural } from '../../shared/text.ts'
import { withCipherOptions, type CipherOptions } from '../cipher-options.ts'
import { Exit } from '../exit.ts'
import { observeFile, rolePolicyNamed } from '../observing.ts'
import { jsonOption, printJson, printLines, wantsJson, warn, type OutputOptions } from '../output.ts'

interface TranscriptOptions extends CipherOptions, OutputOptions {
  profile?: string
}

const heading = (...words: (string | false | undefined)[]): string => words.filter(Boolean).join('  ')
const indented = (mark: string, text: string | undefined): string[] =>
  text ? text.split('\n').map((line) => `  ${mark} ${line}`) : []

function readable(line: ResponseLine | ApprovalLine): string[] {
  if ('decision' in line) {
    const { channel, toolCallId, tool = '?', decision, decidedBy, role, underRole } = line
    return [
      heading(
        channel,
        toolCallId,
        decision,
        decidedBy && `by ${decidedBy}`,
        role && `(${role})`,
        underRole && 'BELOW THE MINIMUM ROLE',
      ),
      ...indented('?', `${tool} ${asText(line.arguments)}`),
    ]
  }
  const {
    channel,
    id,
    status,
    standing,
    partial,
    replaces,
    prompt,
    reasoning,
    text,
    tools = [],
    citations,
    error,
  } = line
  return [
    heading(channel, id, standing ?? status, partial && '(partial)', replaces && `instead of ${replaces}`),
    ...indented('>', prompt),
    ...indented('~', reasoning),
    ...tools.flatMap((call) => indented('$', `${call.tool} ${asText(call.arguments)}`)),
    ...indented('<', text),
    ...citations.flatMap(({ url, source }) => indented('^', url ?? source)),
    ...indented('!', error),
  ]
}

async function transcribe(file: string, options: TranscriptOptions): Promise<void> {
  const policy = await rolePolicyNamed(options.profile)
  const transcript = await observeFile(file, options, () => new Transcript())
  const lines = transcriptLines(transcript, policy)
  await (wantsJson(options) ? printJson(lines) : printLines(lines.flatMap(readable).map(escapeControls)))
  if (lines.length === 0) warn('It holds no agent responses or approvals.')
  if (transcript.undecoded === 0) return
  warn(
    `${plural(transcript.undecoded, 'message')} not decoded, and missing from the transcript. \`channelscope decrypt\` says why.`,
  )
  process.exitCode ||= Exit.undecoded
}

export function addTranscript(program: Command): void {
  withCipherOptions(program.command('transcript'))
    .description("print agents' responses and approval requests, rebuilt from their messages")
    .argument('<file>', 'a capture or any known form; - for standard input')
    .option('--profile <name>', "flag decisions below this profile's minimum roles")
    .addOption(jsonOption())
    .action(transcribe)
}
