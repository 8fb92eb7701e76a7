// Regenerates the images in docs/ from the demo: `npm run screenshots`.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { chromium } from '@playwright/test'
import { findChromium } from './find-chromium.ts'

/** Long enough to fill the sparklines. */
const WARM_UP_MS = 22_000

const home = mkdtempSync(join(tmpdir(), 'channelscope-'))
const host = spawn(process.execPath, ['bin/channelscope.js', 'open', '--demo', '--browser', '--no-open'], {
  env: { ...process.env, CHANNELSCOPE_HOME: home },
  stdio: ['ignore', 'pipe', 'inherit'],
})
const browser = await chromium.launch({ executablePath: findChromium() })
try {
  const page = await browser.newPage({
    viewport: { width: 1280, height: 780 },
    deviceScaleFactor: 1.5,
    colorScheme: 'dark',
  })
  await page.goto(String(await once(host.stdout, 'data')).trim())
  await page.getByRole('treeitem', { name: 'ai:scripted:runs' }).click()
  await page.getByRole('tab', { name: 'Agents' }).click()
  // Any later, the conversation no longer fits.
  await page.waitForTimeout(WARM_UP_MS / 2)
  await page.screenshot({ path: 'docs/images/agents.png' })
  await page.getByRole('tab', { name: 'Messages' }).click()
  await page.getByRole('treeitem', { name: /^orders / }).click()
  await page.waitForTimeout(WARM_UP_MS / 2)
  await page.getByRole('button', { name: 'Follow' }).click()
  await page
    .getByRole('option', { name: /order\.paid/ })
    .last()
    .click()
  await page.getByRole('region', { name: 'Payload' }).waitFor()
  await page.screenshot({ path: 'docs/images/channels.png' })
  await page.getByRole('tab', { name: 'Diff' }).click()
  await page.getByLabel('Streams by').selectOption('data.orderId')
  await page.getByRole('radio', { name: 'Side by side' }).click()
  await page.getByRole('button', { name: 'status:' }).first().click()
  await page.getByRole('list', { name: 'Values' }).getByRole('listitem').first().waitFor()
  await page.screenshot({ path: 'docs/images/diff.png' })
  await page.getByRole('button', { name: 'Workbench' }).click()
  await page.getByRole('button', { name: "Try a customer's HAR" }).click()
  await page.getByRole('button', { name: /^\d findings$/ }).click()
  await page.getByRole('region', { name: 'Frame' }).waitFor()
  await page.screenshot({ path: 'docs/images/findings.png' })
} finally {
  await browser.close()
  host.kill()
  await once(host, 'exit')
  rmSync(home, { recursive: true })
}
