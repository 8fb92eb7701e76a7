import { test as base, expect } from '@playwright/test'
import { jsonLines, startCli, vaultEnv } from '../../src/testing/cli.ts'
import { Bench } from '../../src/testing/peers.ts'
import { startBrowserHost, startDesktop, type Running } from './hosts.ts'
import { Operator } from './operator.ts'

interface Fixtures {
  host: 'browser' | 'desktop'
  bench: Bench
  home: string
  /** The desktop keeps secrets in the real keychain; the browser host, as on a jump host, in the vault. */
  env: Record<string, string>
  cli(args: string[], input?: string): ReturnType<typeof startCli>['ended']
  launch(options?: { args?: string[]; env?: object }): Promise<Running & { operator: Operator }>
}

export const test = base.extend<Fixtures>({
  host: ['browser', { option: true }],
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async bench({}, provide) {
    const bench = new Bench()
    await provide(bench)
    await bench.tearDown()
  },
  home: ({ bench }, provide) => provide(bench.folder()),
  env: ({ host, home }, provide) => provide(host === 'desktop' ? { CHANNELSCOPE_HOME: home } : vaultEnv(home)),
  cli: ({ bench, env }, provide) => provide((args, input) => startCli(bench, args, env, input).ended),
  async launch({ host, bench, env, cli }, provide) {
    const complaints: string[] = []
    await provide(async (options = {}) => {
      const start = host === 'desktop' ? startDesktop : startBrowserHost
      const running = await start(bench, { ...env, ...options.env }, options.args)
      running.page.on('pageerror', (error) => complaints.push(error.message))
      running.page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()))
      return { ...running, operator: new Operator(running) }
    })
    if (host === 'desktop') {
      // Leave nothing in the developer's keychain.
      for (const noun of ['profiles', 'keys']) {
        for (const { name } of jsonLines((await cli([noun, 'list'])).stdout)) await cli([noun, 'remove', name])
      }
    }
    if (!test.info().tags.includes('@provokes')) expect(complaints).toEqual([])
  },
})

export { expect }
