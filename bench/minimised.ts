import assert from 'node:assert/strict'
import { setTimeout as wait } from 'node:timers/promises'
import type { Browser } from '@playwright/test'

const SETTLE_MS = 3000
/** Runs in the page. A row starts with its time. */
const STATE = `({
  hidden: document.hidden,
  lastRow: [...document.querySelectorAll('[aria-label="Messages"] [role="option"]')].map((row) => row.textContent).sort().at(-1),
})`

/** Runs `work` while the console is in a minimised window. Playwright keeps its own pages visible, so this is not one. */
export async function whileMinimised<Result>(
  browser: Browser,
  url: string,
  work: () => Promise<Result>,
): Promise<Result> {
  const devtools = await browser.newBrowserCDPSession()
  const { targetId } = await devtools.send('Target.createTarget', { url, newWindow: true, width: 1280, height: 800 })
  await wait(SETTLE_MS)
  const { windowId } = await devtools.send('Browser.getWindowForTarget', { targetId })
  const { sessionId } = await devtools.send('Target.attachToTarget', { targetId })

  async function stateWhen(windowState: 'minimized' | 'normal'): Promise<{ hidden: boolean; lastRow: string }> {
    await devtools.send('Browser.setWindowBounds', { windowId, bounds: { windowState } })
    await wait(SETTLE_MS)
    const answer = new Promise<{ message: string }>((resolve) =>
      devtools.once('Target.receivedMessageFromTarget', resolve),
    )
    const message = JSON.stringify({
      id: 1,
      method: 'Runtime.evaluate',
      params: { expression: STATE, returnByValue: true },
    })
    await devtools.send('Target.sendMessageToTarget', { sessionId, message })
    return JSON.parse((await answer).message).result.result.value
  }

  const before = await stateWhen('minimized')
  const result = await work()
  const after = await stateWhen('normal')
  assert.ok(before.hidden && before.lastRow, 'The window was not a hidden list.')
  assert.ok(after.lastRow > before.lastRow, 'The list did not catch up once it was shown.')
  await devtools.send('Target.closeTarget', { targetId })
  return result
}
