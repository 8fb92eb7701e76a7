import { Refusal } from '../errors.ts'
import { compileFilter, type Filter } from './filter.ts'

/** Ably only recommends this length; the sandbox insists, as it holds every name in memory. */
const MAX_LENGTH = 2048

const METACHANNELS = [
  '[meta]channel.lifecycle',
  '[meta]connection.lifecycle',
  '[meta]log',
  '[meta]log:push',
  '[meta]stats:minute',
  '[meta]clientEvents:connections',
  '[meta]clientEvents:apiRequests',
] as const

export type Metachannel = (typeof METACHANNELS)[number]

/** `[qualifier?params]name`, where either part of the prefix may be missing (RTS5a). */
const QUALIFIED = /^\[([^?\]]*)(?:\?([^\]]*))?\](.*)$/
const FILTER = 'filter='

/** A channel's name as a client writes it, taken apart. */
export interface Address {
  /** As written, which is how frames for that client must name it. */
  text: string
  /** The channel that it leads to. */
  name: string
  /** What a capability must cover. */
  resource: string
  params: Record<string, string>
  filter?: Filter
}

const invalid = (fault: string) => new Refusal('invalidChannelName', `Invalid channel name: ${fault}`)

export const isMetachannel = (name: string): boolean => name.startsWith('[meta]')

/** Whether one may publish and be present there, which is not so on a metachannel or through a filter. */
export const isWritable = ({ name, filter }: Address): boolean => !filter && !isMetachannel(name)

export function parseAddress(text: string): Address {
  if (text.length > MAX_LENGTH) throw invalid(`it is longer than ${MAX_LENGTH} characters`)
  if (/[\r\n]/.test(text)) throw invalid('it contains a line break')
  const [, qualifier = '', query = '', rest = text] = QUALIFIED.exec(text) ?? []
  const params = Object.fromEntries(new URLSearchParams(query))

  if (qualifier.startsWith(FILTER)) {
    assertOrdinary(rest)
    return {
      text,
      name: rest,
      resource: `[filter]${rest}`,
      params,
      filter: compileFilter(qualifier.slice(FILTER.length)),
    }
  }
  const name = qualifier ? `[${qualifier}]${rest}` : rest
  if (!METACHANNELS.some((known) => known === name)) assertOrdinary(name)
  return { text, name, resource: name, params }
}

function assertOrdinary(name: string): void {
  if (name === '') throw invalid('it is empty')
  if (name.startsWith(':')) throw invalid('it starts with a colon')
  if (name.startsWith('[')) throw invalid('it starts with a bracket, but is not a filter or a known metachannel')
}
