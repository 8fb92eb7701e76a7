import type * as Ably from 'ably'
import type { RolePolicy } from '../../../shared/roles.ts'
import type { Random } from '../random.ts'
import type { Post, Publisher, Script } from '../script.ts'

/** No model is behind these: the names say so wherever they are shown. */
export const AGENT = 'scripted-agent'
export const SECOND_AGENT = 'scripted-agent-2'
export const USER = 'scripted-user/phone'
export const USER_ID = 'scripted-user'
export const MANAGER = 'scripted-manager'

export const AGENT_CHANNELS = {
  answers: 'ai:scripted:answers',
  tokens: 'ai:scripted:tokens',
  approvals: 'ai:scripted:approvals',
  turns: 'ai:scripted:turns',
  runs: 'ai:scripted:runs',
  providers: 'ai:scripted:providers',
} as const

export const DEMO_ROLE_POLICY: RolePolicy = {
  order: ['customer', 'support', 'admin'],
  minimums: [
    { tool: 'issue_refund', role: 'admin' },
    { tool: '*', role: 'support' },
  ],
}

export const EXCHANGES = [
  {
    question: 'Which of your coffees is best for cold brew?',
    again: 'Which decaf is best for cold brew?',
    thought: 'Cold brew wants low acidity and a coarse grind, so look among the darker roasts.',
    answer:
      'The Harbour dark roast suits cold brew best. Grind it coarse and steep it for sixteen hours in the fridge. Dilute it with the same amount of water or milk before you serve it.',
  },
  {
    question: 'Why does my espresso run so fast?',
    again: 'Why does my espresso run so slowly?',
    thought: 'The flow depends on grind, dose and tamp. Grind is the first thing to change.',
    answer:
      'The grind is the likeliest cause, so change it one step at a time. Aim for about thirty seconds from the first drop. If that does not help, weigh the dose and check that you tamp level.',
  },
  {
    question: 'How long do roasted beans keep?',
    again: 'How long does ground coffee keep?',
    thought: 'They are asking about freshness. Give a range, and say how to store them.',
    answer:
      'They are at their best for about a month after roasting. Keep them sealed, dry and away from the light. Freeze only what you will not open within that month.',
  },
] as const

const wordsOf = (text: string): string[] => text.match(/\s*\S+/g) ?? []

export const withHeaders = (name: string, headers: Record<string, string>, data?: unknown): Ably.Message => ({
  name,
  data,
  extras: { headers },
})

/** Does `say` for each word at a model's pace, until `stopped`. Gives whether it got to the end. */
export function* wordByWord(
  random: Random,
  text: string,
  say: (word: string) => Post,
  pause = 120,
  stopped = (): boolean => false,
): Script<boolean> {
  for (const word of wordsOf(text)) {
    yield { wait: random.between(pause / 2, pause * 1.5) }
    if (stopped()) return false
    yield say(word)
  }
  return true
}

/** Posts on one channel. */
export function stage(channel: `ai:${string}`): {
  say(from: Publisher, message: Ably.Message): Post
  append(from: Publisher, target: Ably.Message, data: string, extras?: object): Post
} {
  return {
    say: (from, message) => ({ from, channel, message }),
    append: (from, target, data, extras) => ({ from, channel, change: 'appendMessage', target, data, extras }),
  }
}
