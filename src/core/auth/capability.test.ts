import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { allows, capabilityTextSchema, capabilityToText, intersectCapabilities, type Capability } from './capability.ts'

const OPERATIONS = ['subscribe', 'publish', 'history'] as const
const CHANNELS = ['a', 'b', 'a:a', 'a:b', 'a:b:c', '[meta]log']

const capability: fc.Arbitrary<Capability> = fc.dictionary(
  fc.constantFrom('*', '[*]*', '[meta]*', 'a', 'a:*', '*:b', 'a:*:c'),
  fc.oneof(fc.constant(['*'] as const), fc.shuffledSubarray([...OPERATIONS], { minLength: 1 })),
  { maxKeys: 4 },
)

const rights = (...all: Capability[]) =>
  CHANNELS.map((channel) => OPERATIONS.filter((operation) => all.every((each) => allows(each, operation, channel))))

it('intersects to exactly what both allow', () => {
  fc.assert(
    fc.property(capability, capability, (a, b) => {
      expect(rights(intersectCapabilities(a, b) ?? {})).toEqual(rights(a, b))
    }),
  )
})

it('has no intersection where the resources meet but the operations do not', () => {
  expect(intersectCapabilities({ 'a:*': ['publish'] }, { 'a:b': ['subscribe'] })).toBeUndefined()
})

it('reads back what it writes', () => {
  fc.assert(
    fc.property(capability, (original) => {
      expect(rights(capabilityTextSchema.parse(capabilityToText(original)))).toEqual(rights(original))
    }),
  )
})

it('writes resources and operations in order', () => {
  const text = capabilityToText({ b: ['subscribe', 'history'], 9: ['*'], 10: ['*'] })
  expect(text).toBe('{"10":["*"],"9":["*"],"b":["history","subscribe"]}')
})

it.each(['{', '[]', '{"a":[]}', '{"a":"*"}', '{"a":["fly"]}', '{"a":["*","publish"]}', '{"":["*"]}'])(
  'refuses %s',
  (text) => {
    expect(capabilityTextSchema.safeParse(text).success).toBe(false)
  },
)

it('meets any text with a verdict', () => {
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.json()), (text) => {
      expect(capabilityTextSchema.safeParse(text).success).toBeTypeOf('boolean')
    }),
  )
})
