import type { Signed } from '../../../shared/agents.ts'
import { asString } from '../../codec/json.ts'
import type { Pattern } from '../conversation.ts'
import { objectAt, type AgentMessage } from '../message.ts'
import type { AgentResponse, Part } from '../response.ts'
import { addTransportContent, addTransportDecision, endReasonOf } from './transport-content.ts'

type Header = (name: string) => string | undefined

/** AI Transport 0.8: runs, with headers in `extras.ai`. */
export const runs: Pattern = (conversation) => {
  const byInput = new Map<string, AgentResponse>()
  /** A fresh run can be cancelled by its input before it has started. */
  const earlyCancels = new Map<string, Signed>()
  /** The parts of each step's latest attempt. */
  const attempts = new Map<string, { serial: string | undefined; parts: Part[] }>()

  function input(message: AgentMessage, header: Header): void {
    const codec = objectAt(objectAt(message.wire.extras, 'ai'), 'codec')
    const run = conversation.responses.get(header('run-id') ?? '')
    if (codec.kind === 'tool-approval-response') return addTransportDecision(conversation, codec, message)
    if (run && codec.kind !== 'user-message') return void addTransportContent(conversation, run, codec, message)
    const id = header('codec-message-id')
    if (id === undefined || codec.kind !== 'user-message') return
    const fresh = { ...message.signed, text: '', parent: header('parent'), forkOf: header('fork-of') }
    const prompt = conversation.prompts.get(id) ?? fresh
    if (codec.partType === undefined || /text/.test(String(codec.partType))) prompt.text += message.words
    conversation.prompts.set(id, prompt)
  }

  function cancel(signed: Signed, run: AgentResponse | undefined, inputId = ''): void {
    if (!run) return void earlyCancels.set(inputId, signed)
    run.refs.push(signed.ref)
    if (run.status === 'streaming') run.cancel ??= { ...signed, scope: 'this run' }
  }

  function start(run: AgentResponse, message: AgentMessage, header: Header): void {
    const inputId = header('input-codec-message-id')
    const regenerated = header('msg-regenerate')
    run.owner = header('run-client-id') || header('input-client-id')
    run.parent = header('parent')
    run.forkOf = regenerated ?? header('fork-of') ?? header('supersedes')
    run.promptId = regenerated === undefined ? inputId : run.parent
    if (inputId === undefined) return
    const earlier = byInput.get(inputId)
    // Trying again after a failure is no duplicate.
    if (earlier && run.forkOf === earlier.forkOf && earlier.status !== 'error' && earlier.status !== 'cancelled')
      run.repeats = { id: earlier.id, first: earlier.opened, again: message.signed }
    byInput.set(inputId, run)
    if (!conversation.byMessage.has(inputId)) conversation.byMessage.set(inputId, run)
    const early = earlyCancels.get(inputId)
    if (early) cancel(early, run)
  }

  function output(run: AgentResponse, message: AgentMessage, header: Header): void {
    const id = header('codec-message-id')
    if (id !== undefined && !conversation.byMessage.has(id)) conversation.byMessage.set(id, run)
    const codec = objectAt(objectAt(message.wire.extras, 'ai'), 'codec')
    const part = addTransportContent(conversation, run, codec, message)
    const attempt = attempts.get(`${run.id} ${header('step-id')}`)
    if (!part || !attempt) return
    const serial = header('step-start-serial')
    if (serial !== undefined && attempt.serial !== undefined && serial < attempt.serial) part.withdrawn = true
    else attempt.parts.push(part)
  }

  function startStep(run: AgentResponse, { serial }: AgentMessage, header: Header): void {
    const step = `${run.id} ${header('step-id')}`
    for (const part of attempts.get(step)?.parts ?? []) part.withdrawn = true
    attempts.set(step, { serial, parts: [] })
  }

  return (message) => {
    const { name } = message
    if (!name?.startsWith('ai-')) return false
    if (conversation.streamOf(message)) return conversation.streamOf(message)?.response.protocol === 'run'
    const transport = objectAt(objectAt(message.wire.extras, 'ai'), 'transport')
    const header: Header = (field) => asString(transport[field])
    const [id, inputId] = [header('run-id'), header('input-codec-message-id')]
    if (name === 'ai-input') input(message, header)
    else if (name === 'ai-cancel')
      cancel(message.signed, conversation.responses.get(id ?? '') ?? byInput.get(inputId ?? ''), inputId)
    else if (id === undefined) return false
    else {
      const run = conversation.response(id, 'run', message, name === 'ai-run-start')
      run.promptId ??= inputId
      if (name === 'ai-run-start') start(run, message, header)
      else if (name === 'ai-output') output(run, message, header)
      else if (name === 'ai-step-start') startStep(run, message, header)
      else if (name === 'ai-run-suspend' || name === 'ai-run-resume') run.suspended = name === 'ai-run-suspend'
      else if (name === 'ai-run-end') {
        run.end(endReasonOf(header('run-reason')), message)
        run.failure = header('error-message') ?? run.failure
      }
    }
    return true
  }
}
