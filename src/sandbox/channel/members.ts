import { Refusal } from '../errors.ts'
import { footprint } from '../wire/item.ts'
import { PresenceAction, type PresenceMessage } from '../wire/presence.ts'

/** The memory left for the members of all channels. Unlike a message, a member cannot be let go to make room. */
export interface PresenceBudget {
  bytes: number
}

/** Who is present on a channel. A clientId is a member once for each connection that enters it (TP3h). */
export class Members {
  readonly #budget: PresenceBudget
  readonly #maxMembers: number
  readonly #byConnection = new Map<string, Map<string, PresenceMessage>>()
  #size = 0

  constructor(budget: PresenceBudget, maxMembers: number) {
    this.#budget = budget
    this.#maxMembers = maxMembers
  }

  get size(): number {
    return this.#size
  }

  all(): PresenceMessage[] {
    return [...this.#byConnection.keys()].flatMap((connectionId) => this.of(connectionId))
  }

  of(connectionId: string): PresenceMessage[] {
    return [...(this.#byConnection.get(connectionId)?.values() ?? [])]
  }

  has(connectionId: string): boolean {
    return this.#byConnection.has(connectionId)
  }

  find(connectionId: string, clientId: string): PresenceMessage | undefined {
    return this.#byConnection.get(connectionId)?.get(clientId)
  }

  assertRoom(newcomers: number, bytes: number): void {
    if (this.#size + newcomers > this.#maxMembers) {
      throw new Refusal('tooManyMembers', `A channel has at most ${this.#maxMembers} members`)
    }
    if (bytes > 0 && bytes > this.#budget.bytes) {
      throw new Refusal('presenceTooLarge', 'The sandbox has no more room for presence data')
    }
  }

  apply(event: PresenceMessage): void {
    const { connectionId, clientId } = event
    const members = this.#byConnection.get(connectionId) ?? new Map<string, PresenceMessage>()
    const previous = members.get(clientId)
    if (previous) this.#account(previous, -1)

    if (event.action === PresenceAction.LEAVE) members.delete(clientId)
    else {
      members.set(clientId, { ...event, action: PresenceAction.PRESENT })
      this.#account(event, 1)
    }
    if (members.size > 0) this.#byConnection.set(connectionId, members)
    else this.#byConnection.delete(connectionId)
  }

  #account(member: PresenceMessage, sign: 1 | -1): void {
    this.#size += sign
    this.#budget.bytes -= sign * footprint(member)
  }
}
