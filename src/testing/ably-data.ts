import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'

// Ably's published vectors are not part of this repository; tests that need them skip without them.
const folder = process.env.ABLY_DATA_DIR ?? resolve(import.meta.dirname, '../../../shared/ably-data')

export const hasAblyData = existsSync(folder)

export const ablyDataPath = (name: string) => join(folder, name)

export const readAblyData = (name: string) => JSON.parse(readFileSync(ablyDataPath(name), 'utf8'))
