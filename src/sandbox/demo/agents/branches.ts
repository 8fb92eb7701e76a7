import type { Random } from '../random.ts'
import type { Script } from '../script.ts'
import { EXCHANGES } from './cast.ts'

/** One turn or run. Messages are named `<id>-q` and `<id>-a`. */
export interface Turn {
  id: string
  /** Absent when it regenerates an answer. */
  question?: string
  answer: string
  parent?: string | undefined
  forkOf?: string
}

/** A conversation in which the user asks, has the answer made again, edits the question, and goes on. */
export function* branching(random: Random, prefix: string, take: (turn: Turn) => Script): Script {
  let parent: string | undefined
  for (let count = 1; ; count += 3) {
    const { question, again, answer } = random.pick(EXCHANGES)
    const id = `${prefix}-${count}`
    const turns: Turn[] = [
      { id, question, answer, parent },
      { id: `${prefix}-${count + 1}`, answer: `Put another way: ${answer}`, parent: `${id}-q`, forkOf: `${id}-a` },
      { id: `${prefix}-${count + 2}`, question: again, answer, parent, forkOf: `${id}-q` },
    ]
    for (const [index, turn] of turns.entries()) {
      yield* take(turn)
      yield { wait: count === 1 && index < 2 ? 300 : random.between(3000, 6000) }
    }
    parent = `${id}-a`
  }
}
