import { asString } from '../../codec/json.ts'
import type { Pattern } from '../conversation.ts'
import { asId, unquoted } from '../message.ts'

const NAMES = new Set<string | undefined>(['approval-request', 'approval-response', 'tool-progress'])

/** A request and its answers, matched by the header `toolCallId`, or in the older form by `data.requestId`. */
export const approvals: Pattern = (conversation) => (message) => {
  if (!NAMES.has(message.name)) return false
  const { fields } = message
  const inHeader = message.header('toolCallId')
  const id = inHeader ?? asId(fields.requestId ?? fields.toolCallId)
  if (id === undefined) return false
  const form = inHeader === undefined && fields.requestId !== undefined ? 'older' : 'header'

  if (message.name === 'approval-request') {
    const approval = conversation.approval(id, form)
    // A second request must not change what a decision was made on.
    if (approval.request) return true
    approval.form = form
    approval.request = message.signed
    approval.tool = asString(fields.tool ?? fields.name ?? fields.action)
    approval.arguments = unquoted(fields.arguments ?? fields.parameters)
    approval.key = message.key
    approval.unreadable = message.error?.message
    approval.responseId = message.header('responseId')
  } else if (message.name === 'tool-progress') {
    const approval = conversation.approvals.get(id)
    if (approval) approval.progress = { ref: message.ref, text: message.words }
  } else if (fields.decision === 'approved' || fields.decision === 'rejected') {
    conversation.approval(id, form).decisions.push({ ...message.signed, decision: fields.decision })
  } else if (message.error) {
    conversation.approval(id, form).unreadable = message.error.message
  }
  return true
}
