import { dirname, resolve } from 'node:path'
import { defineConfig, type Plugin } from 'vitest/config'

const WORKER_SUFFIX = '?nodeWorker'

/** electron-vite's `?nodeWorker` import, for tests: Node runs the worker's TypeScript as it is. */
const workersFromSource: Plugin = {
  name: 'workers-from-source',
  enforce: 'pre',
  resolveId: (id, importer) =>
    id.endsWith(WORKER_SUFFIX) && importer ? `\0${resolve(dirname(importer), id.replace('\0', ''))}` : undefined,
  load: (id) =>
    id.endsWith(WORKER_SUFFIX)
      ? `import { Worker } from 'node:worker_threads'
         export default (options) => new Worker(${JSON.stringify(id.slice(1, -WORKER_SUFFIX.length))}, options)`
      : undefined,
}

export default defineConfig({
  plugins: [workersFromSource],
  test: {
    include: ['src/**/*.test.ts'],
    setupFiles: ['src/testing/setup.ts'],
    maxWorkers: 2,
    testTimeout: 30_000,
    expect: { requireAssertions: true, poll: { timeout: 10_000, interval: 20 } },
  },
})
