import type { Pattern } from '../conversation.ts'
import { appendedResponses } from './appends.ts'
import { anthropicEvents } from './anthropic.ts'
import { approvals } from './approvals.ts'
import { openAiEvents } from './openai.ts'
import { prompts } from './prompts.ts'
import { reasoning } from './reasoning.ts'
import { runs } from './runs.ts'
import { tokens } from './tokens.ts'
import { toolCalls } from './tools.ts'
import { turns } from './turns.ts'

/** The first to claim a message has it, so the most particular come first. */
export const PATTERNS: Pattern[] = [
  runs,
  turns,
  approvals,
  anthropicEvents,
  openAiEvents,
  prompts,
  reasoning,
  toolCalls,
  tokens,
  appendedResponses,
]
