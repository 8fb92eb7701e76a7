import { Command, CommanderError } from 'commander'
import { description, version } from '../../package.json'
import { toErrorData } from '../shared/errors.ts'
import { addApp } from './commands/app.ts'
import { addChannels } from './commands/channels.ts'
import { addDecrypt } from './commands/decrypt.ts'
import { addDiff } from './commands/diff.ts'
import { addDoctor } from './commands/doctor.ts'
import { addEncrypt } from './commands/encrypt.ts'
import { addExport } from './commands/export.ts'
import { addHistory } from './commands/history.ts'
import { addImport } from './commands/import.ts'
import { addKeys } from './commands/keys.ts'
import { addListen } from './commands/listen.ts'
import { addOpen } from './commands/open.ts'
import { addPresence } from './commands/presence.ts'
import { addProfiles } from './commands/profiles.ts'
import { addPublish } from './commands/publish.ts'
import { addReplay } from './commands/replay.ts'
import { addSandbox } from './commands/sandbox.ts'
import { addTail } from './commands/tail.ts'
import { addToken } from './commands/token.ts'
import { addTranscript } from './commands/transcript.ts'
import { Exit, finish } from './exit.ts'
import { usageError, warn } from './output.ts'

const COMMANDS = [
  addOpen,
  addTail,
  addHistory,
  addPresence,
  addChannels,
  addPublish,
  addListen,
  addDecrypt,
  addEncrypt,
  addImport,
  addExport,
  addReplay,
  addDiff,
  addTranscript,
  addDoctor,
  addToken,
  addApp,
  addKeys,
  addProfiles,
  addSandbox,
]

const FOOTER = `
Environment:
  ABLY_API_KEY, ABLY_TOKEN   connect without a profile
  CHANNELSCOPE_CIPHER_KEY    decrypt without a stored key
  CHANNELSCOPE_HOME          use another data folder, with its own keychain entries
  CHANNELSCOPE_PASSPHRASE    open the vault, where there is no keychain

Exit codes: 0 all well; 1 some records were not decoded, or a check found an error; 2 unusable input or usage.`

async function run(): Promise<void> {
  const program = new Command('channelscope')
    .description(`${description}.`)
    .version(version)
    .addHelpText('after', FOOTER)
    .showHelpAfterError('Add --help to see how it is used.')
    .configureOutput({ outputError: usageError })
    .exitOverride()
  for (const add of COMMANDS) add(program)
  try {
    await program.parseAsync()
  } catch (error) {
    if (!(error instanceof CommanderError)) warn(toErrorData(error).message)
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? Exit.ok : Exit.unusable
  }
}

void run().then(finish)
