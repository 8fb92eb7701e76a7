import { Option, type Command } from 'commander'
import { inspectToken } from '../../core/auth/inspect.ts'
import { verdictOn } from '../../core/auth/verdict.ts'
import { parseApiKey } from '../../core/codec/key-text.ts'
import { moment } from '../../core/findings/evidence.ts'
import { decodeText } from '../../core/formats/text.ts'
import type { Issuer } from '../../main/realtime/issuer.ts'
import { ScopeError } from '../../shared/errors.ts'
import { escapeControls } from '../../shared/text.ts'
import {
  mintSchema,
  questionSchema,
  revocationSchema,
  type Inspection,
  type TokenProblem,
} from '../../shared/tokens.ts'
import { validate } from '../../shared/validate.ts'
import { collect, wholeNumber } from '../arguments.ts'
import { readKeyFile } from '../cipher-options.ts'
import { destinationOf, withConnectionOptions, type ConnectionOptions } from '../connection-options.ts'
import { Exit } from '../exit.ts'
import { jsonOption, printJson, printLines, report, wantsJson, type OutputOptions } from '../output.ts'
import { readSecret } from '../prompt.ts'
import { loadStores } from '../stores.ts'

interface ReadOptions extends OutputOptions {
  key?: string
}

interface IssueOptions extends ConnectionOptions, ReadOptions {
  type?: string
  capability?: string
  ttl?: number
  claim?: string[]
  revocationKey?: string
  margin?: boolean
}

async function inspected(file: string | undefined, { key }: ReadOptions): Promise<Inspection> {
  if (file && /^(eyJ|\{)|^[\w-]+\.[\w~-]{40,}$/.test(file))
    throw new ScopeError(
      'invalid',
      'Other users can see arguments, so pipe the token in, or give a file that holds it.',
    )
  const bytes = await (file && file !== '-' ? readKeyFile(file) : readSecret('Token: '))
  return inspectToken(decodeText(bytes), async (keyName) => {
    if (key !== undefined) return (await loadStores()).keys.secretOf(key, 'api')
    const given = process.env.ABLY_API_KEY && parseApiKey(process.env.ABLY_API_KEY)
    return given && given.keyName === (keyName ?? given.keyName)
      ? given.key
      : (await loadStores()).keys.apiKeyNamed(keyName)
  })
}

const problemLines = (problems: TokenProblem[]): string[] =>
  problems.map(({ severity, message }) => `${severity}: ${message}`)

async function inspect(file: string | undefined, options: ReadOptions): Promise<void> {
  const inspection = await inspected(file, options)
  const { issued, expires, problems, capability, userClaims, ...facts } = inspection
  const shown = {
    ...facts,
    issued: issued && moment(issued),
    expires: expires && moment(expires),
    capability: JSON.stringify(capability),
    userClaims: Object.keys(userClaims).length > 0 && JSON.stringify(userClaims),
  }
  const lines = Object.entries(shown).flatMap(([name, value]) => (value ? `${name.padEnd(14)}${value}` : []))
  await (wantsJson(options)
    ? printJson([inspection])
    : printLines([...lines, ...problemLines(problems)].map(escapeControls)))
  if (problems.some(({ severity }) => severity === 'error')) process.exitCode = Exit.faulty
}

async function check(
  operation: string,
  channel: string,
  file: string | undefined,
  options: ReadOptions,
): Promise<void> {
  validate(questionSchema, { operation, channel })
  const verdict = verdictOn(await inspected(file, options), operation, channel)
  const { summary, rules, userClaim, problems } = verdict
  const lines = [
    summary,
    ...rules.map(({ resource, grants, reason }) => `  ${grants ? '+' : '-'} ${resource}  ${reason}`),
    ...(userClaim ? [`User claim: ${userClaim.value}, from ${userClaim.pattern}`] : []),
    ...problemLines(problems),
  ]
  await (wantsJson(options) ? printJson([verdict]) : printLines(lines.map(escapeControls)))
  if (!verdict.allowed) process.exitCode = Exit.faulty
}

async function issuerOf(options: IssueOptions, writes: boolean): Promise<Issuer> {
  const [{ Issuer }, { readOnlyError }] = await Promise.all([
    import('../../main/realtime/issuer.ts'),
    import('../../main/realtime/publisher.ts'),
  ])
  if (options.key !== undefined) return new Issuer(await (await loadStores()).keys.secretOf(options.key, 'api'))
  const { settings, profile } = await destinationOf({ ...options, clientId: undefined })
  if (writes && profile?.readOnly) throw readOnlyError(profile.name)
  return Issuer.of(settings)
}

async function mint(options: IssueOptions): Promise<void> {
  const wanted = validate(mintSchema, { ...options, ttlSeconds: options.ttl, claims: options.claim })
  const minted = await (await issuerOf(options, false)).mint(wanted)
  return report(options, minted, minted.token)
}

async function revoke(options: IssueOptions): Promise<void> {
  const { clientId, revocationKey, margin } = options
  if ((clientId === undefined) === (revocationKey === undefined))
    throw new ScopeError('invalid', 'Give one of --client-id and --revocation-key.')
  const wanted = validate(revocationSchema, {
    by: clientId === undefined ? 'revocationKey' : 'clientId',
    value: clientId ?? revocationKey,
    margin,
  })
  const revoked = await (await issuerOf(options, true)).revoke(wanted)
  return report(
    options,
    revoked,
    `Tokens of ${revoked.target} issued before ${moment(revoked.issuedBefore)} are refused from ${moment(revoked.appliesAt)}.`,
  )
}

export function addToken(program: Command): void {
  const token = program.command('token').description('inspect, check, mint and revoke tokens')
  const signedWith = [
    '--key <name>',
    'check the signature with this stored API key, instead of the one that it names',
  ] as const
  token
    .command('inspect [file]')
    .description(
      'say what a JWT, token details or token request holds, and what is wrong with it; from standard input without a file',
    )
    .option(...signedWith)
    .action(inspect)
  token
    .command('check <operation> <channel> [file]')
    .description('say whether a token may do this on that channel, and why; exits 1 if not')
    .option(...signedWith)
    .action(check)
  withConnectionOptions(token.command('mint'))
    .description('make a JWT, or ask Ably for a token')
    .addOption(new Option('--key <name>', 'sign a JWT with this stored API key').conflicts('profile'))
    .addOption(new Option('--type <type>', 'what to make').choices(['jwt', 'token']).default('jwt'))
    .option('--capability <json>', 'what it may do (default: all that its key may)')
    .option('--ttl <seconds>', 'how long it lives (default: 3600)', wholeNumber(1))
    .option('--claim <pattern=value>', 'a user claim (repeatable)', collect)
    .option('--revocation-key <key>', 'a name to revoke it by')
    .action(mint)
  withConnectionOptions(token.command('revoke'))
    .description('revoke the tokens of --client-id or --revocation-key; needs an unlocked profile or ABLY_API_KEY')
    .option('--revocation-key <key>', 'revoke the JWTs that hold this')
    .option('--margin', 'give clients 30 seconds to get a new token first')
    .action(revoke)
  for (const command of token.commands) command.addOption(jsonOption())
}
