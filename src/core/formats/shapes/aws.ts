import { fromBase64 } from '../../codec/base64.ts'
import { asString, isObject, type JsonObject } from '../../codec/json.ts'
import { documentsIn } from '../syntaxes/json-scanner.ts'
import { documentsInBytes } from './delivery.ts'
import type { Findings, Shape } from './shape.ts'

function bodyOf(record: JsonObject): Buffer | undefined {
  const kinesis = asString(isObject(record.kinesis) ? record.kinesis.data : record.Data)
  if (kinesis !== undefined) return fromBase64(kinesis)
  const text = asString(isObject(record.Sns) ? record.Sns.Message : (record.body ?? record.Body))
  return text === undefined ? undefined : Buffer.from(text)
}

function readRecord(record: unknown, position: number, findings: Findings): void {
  const body = isObject(record) ? bodyOf(record) : undefined
  if (!body) return findings.problem(`AWS record ${position + 1} has no body, or its base64 is damaged.`)
  if (!findings.inner(documentsInBytes(body)))
    findings.problem(`AWS record ${position + 1} holds no Ably envelope. Its rule may have enveloping off.`)
}

/** SQS, Kinesis and SNS records, as a Lambda function gets them or the AWS command line prints them. */
export const awsRecords: Shape = {
  name: 'SQS or Kinesis records',
  read(value, findings) {
    const records = value.Records ?? value.Messages ?? (asString(value.eventSource)?.startsWith('aws:') && [value])
    if (Array.isArray(records)) records.forEach((record, position) => readRecord(record, position, findings))
    return Array.isArray(records)
  },
}

/** CloudWatch's log events, in which most lines are about something else. */
export const logEvents: Shape = {
  name: 'CloudWatch log events',
  read(value, findings) {
    const isEvent = 'message' in value && ('level' in value || 'ingestionTime' in value || 'requestId' in value)
    const events = isEvent ? [value] : (value.events ?? value.logEvents)
    if (!Array.isArray(events) || !events.every((event) => isObject(event) && 'message' in event)) return false
    for (const { message } of events)
      findings.inner(typeof message === 'string' ? documentsIn(message) : [{ value: message }])
    return true
  },
}
