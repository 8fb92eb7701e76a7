import { z } from 'zod'
import { parseOrRefuse } from '../errors.ts'
import { contentFields, withPayload, type Content, type Stamp } from './content.ts'
import { optional } from './fields.ts'

/** TAN2b */
export const AnnotationAction = { CREATE: 0, DELETE: 1 } as const

const METHODS = ['total', 'flag', 'distinct', 'unique', 'multiple'] as const
export type SummaryMethod = (typeof METHODS)[number]

export interface AnnotationDraft extends Content {
  action: (typeof AnnotationAction)[keyof typeof AnnotationAction]
  type: string
  /** The one that `type` names. */
  method: SummaryMethod
  messageSerial: string
  count?: number | undefined
}

/** TAN2 */
export interface Annotation extends Omit<AnnotationDraft, 'id'>, Stamp {
  kind: 'annotation'
}

const typeSchema = z.string().transform((type, context) => {
  const method = METHODS.find((name) => type.endsWith(`:${name}.v1`))
  if (method && !type.startsWith(':')) return { type, method }
  context.addIssue(`expected namespace:method.v1, where method is one of ${METHODS.join(', ')}`)
  return z.NEVER
})

const draftsSchema = z
  .array(
    z.object({
      ...contentFields,
      action: optional(z.enum(AnnotationAction)),
      type: typeSchema,
      messageSerial: z.string(),
      name: optional(z.string()),
      count: optional(z.int32().positive()),
    }),
  )
  .min(1)

export function parseAnnotationDrafts(input: unknown): AnnotationDraft[] {
  return parseOrRefuse(draftsSchema, input, 'invalidMessage', 'annotations').map(
    ({ action = AnnotationAction.CREATE, type, ...fields }) => withPayload({ ...fields, ...type, action }),
  )
}
