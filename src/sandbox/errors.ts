import type { z } from 'zod'

/** Ably's error code and HTTP status for each way in which the sandbox says no. */
const KINDS = {
  unsupported: [40000, 400],
  invalidBody: [40001, 400],
  invalidParameter: [40003, 400],
  malformedCredential: [40005, 400],
  invalidOnBehalfKey: [40006, 400],
  tooLarge: [40009, 413],
  invalidChannelName: [40010, 400],
  stalePage: [40011, 400],
  invalidClientId: [40012, 400],
  invalidMessage: [40013, 400],
  invalidMessageId: [40031, 400],
  unprocessable: [40000, 422],
  accessDenied: [40100, 401],
  unauthorized: [40101, 401],
  incompatibleCredentials: [40102, 401],
  staleTokenRequest: [40104, 401],
  nonceReplayed: [40105, 401],
  tooManyApps: [40128, 403],
  keyRevoked: [40131, 401],
  wrongRevokingKey: [40133, 401],
  tokenRevoked: [40141, 401],
  tokenExpired: [40142, 401],
  tokenUnrecognised: [40143, 401],
  invalidJwt: [40144, 401],
  invalidToken: [40145, 401],
  capabilityDenied: [40160, 401],
  unidentified: [40161, 401],
  keyRequired: [40162, 401],
  notRevocable: [40163, 401],
  modeNotRequested: [40165, 401],
  unidentifiedOwner: [40166, 401],
  notFound: [40400, 404],
  methodNotAllowed: [40500, 405],
  overloaded: [42910, 429],
  connectionRateExceeded: [42911, 429],
  channelRateExceeded: [42913, 429],
  internal: [50000, 500],
  disconnected: [80003, 400],
  connectionExpired: [80008, 400],
  incompatibleResume: [80011, 400],
  protocolViolation: [80013, 400],
  invalidConnectionKey: [80018, 400],
  tooManyChannels: [90000, 429],
  channelFault: [90000, 400],
  continuityLost: [90003, 404],
  backlogTruncated: [90004, 404],
  attachPointNotFound: [90008, 400],
  channelLimitExceeded: [90010, 400],
  presenceNeedsClientId: [91000, 400],
  tooManyMembers: [91003, 400],
  presenceTooLarge: [91006, 400],
  immutableMessages: [93002, 400],
} as const

export type ErrorKind = keyof typeof KINDS

/** TI1 */
export interface ErrorInfo {
  code: number
  statusCode: number
  message: string
}

export function errorInfo(kind: ErrorKind, message: string): ErrorInfo {
  const [code, statusCode] = KINDS[kind]
  return { code, statusCode, message }
}

/** Whether a client may try again with a new token (RTN15h). */
export const isTokenError = ({ code }: ErrorInfo): boolean => code >= 40140 && code < 40150

/** A request that the sandbox turns down. Its text goes to the client, so it never quotes a credential. */
export class Refusal extends Error {
  readonly info: ErrorInfo

  constructor(kind: ErrorKind, message: string) {
    super(message)
    this.info = errorInfo(kind, message)
  }
}

export function toErrorInfo(thrown: unknown): ErrorInfo {
  return thrown instanceof Refusal ? thrown.info : errorInfo('internal', `The sandbox failed: ${String(thrown)}`)
}

/** Parses `input`, or refuses it by naming `subject` and the first field at fault. */
export function parseOrRefuse<T>(schema: z.ZodType<T>, input: unknown, kind: ErrorKind, subject: string): T {
  const result = schema.safeParse(input)
  if (result.success) return result.data
  const [issue] = result.error.issues
  const field = issue?.path.length ? ` at ${issue.path.join('.')}` : ''
  throw new Refusal(kind, `Invalid ${subject}${field}: ${issue?.message}`)
}
