import { afterEach } from 'vitest'
import { Bench } from './peers.ts'

export const bench = new Bench()

afterEach(() => bench.tearDown())
