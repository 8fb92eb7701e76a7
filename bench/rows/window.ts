import { setTimeout as wait } from 'node:timers/promises'
import { chromium, type Browser, type Page } from '@playwright/test'
import { findChromium } from '../../scripts/find-chromium.ts'
import { API_KEY, startFeed, type Feed } from '../feed.ts'
import { withHost, type Host } from '../host.ts'
import { whileMinimised } from '../minimised.ts'
import { median, percentile, type Result, type Workshop } from '../workshop.ts'

const PER_SECOND = 5000
const CHANNELS = 50
const WATCH_MS = 15_000
const CLICKS = 21
const IDLE_MS = 10_000

interface TraceEvent {
  name: string
  pid: number
  tid: number
  dur?: number
  args?: { name?: string }
}

/** The length in ms of every task on the page's main thread. */
async function tasksWhile(browser: Browser, work: () => Promise<unknown>): Promise<number[]> {
  await browser.startTracing(undefined, { categories: ['disabled-by-default-devtools.timeline'] })
  await work()
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents
  const mains = new Set(
    events.flatMap(({ args, pid, tid }) => (args?.name === 'CrRendererMain' ? `${pid} ${tid}` : [])),
  )
  return events.flatMap(({ name, pid, tid, dur }) =>
    name === 'RunTask' && dur && mains.has(`${pid} ${tid}`) ? dur / 1000 : [],
  )
}

/** The share of a core that the page's main thread takes. */
const busyShare = async (browser: Browser): Promise<number> =>
  (await tasksWhile(browser, () => wait(IDLE_MS))).reduce((sum, ms) => sum + ms, 0) / IDLE_MS

/** Runs in the page: from the next press to the frame that shows another payload. */
const TIME_NEXT_CLICK = `globalThis.answered = new Promise((resolve) => addEventListener('mousedown', ({ timeStamp }) => {
  const pane = document.querySelector('[aria-label="Selected message"]')
  const shown = () => pane.querySelector('[aria-label="Payload"]')?.textContent
  const before = shown()
  const look = () => (shown() && shown() !== before ? resolve(performance.now() - timeStamp) : requestAnimationFrame(look))
  look()
}, { once: true, capture: true })); undefined`

async function clickTimes(page: Page): Promise<number[]> {
  const box = await page.getByRole('listbox', { name: 'Messages' }).boundingBox()
  const times: number[] = []
  for (let click = 0; click < CLICKS && box; click++) {
    await page.evaluate(TIME_NEXT_CLICK)
    await page.mouse.click(box.x + 200, box.y + 100)
    times.push(Number(await page.evaluate('answered')))
    await page.getByRole('button', { name: 'Follow' }).click()
    await wait(200)
  }
  return times
}

async function measure({ call, url }: Host, feed: Feed, browser: Browser): Promise<Result[]> {
  const { id: keyId } = await call('keys.add', { kind: 'api', name: 'feed', secret: API_KEY })
  const { id: profile } = await call('profiles.save', {
    name: 'Feed',
    credential: { type: 'key', keyId },
    endpoint: '127.0.0.1',
    port: feed.port,
    tls: false,
  })
  const { capture } = await call('sessions.connect', { profile })
  for (let number = 0; number < CHANNELS; number++)
    await call('channels.attach', { profile, channel: `orders:${number}` })
  const hidden = await whileMinimised(browser, url, () => busyShare(browser))
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } })
  await page.goto(url)
  await wait(3000)

  const recorded = async (): Promise<number> => (await call('captures.summary', { id: capture })).messages
  let rate = 0
  const tasks = await tasksWhile(browser, async () => {
    const [before, started] = [await recorded(), Date.now()]
    await wait(WATCH_MS)
    rate = (((await recorded()) - before) * 1000) / (Date.now() - started)
  })
  const click = median(await clickTimes(page))
  feed.paused = true
  // Long enough for the channels' rates to have fallen to nothing.
  await wait(22_000)
  const idle = await busyShare(browser)
  await call('sessions.end', { profile })

  const slow = percentile(tasks, 0.99)
  return [
    {
      work: `Window task at ${Math.round(rate)}/s, 99th percentile`,
      ours: `${slow.toFixed(0)} ms (longest ${percentile(tasks, 1).toFixed(0)})`,
      baseline: '',
      target: '50 ms or less',
      met: slow <= 50 && rate > 0.95 * PER_SECOND,
    },
    {
      work: 'A click answered meanwhile',
      ours: `${click.toFixed(0)} ms`,
      baseline: '',
      target: 'in 100 ms',
      met: click <= 100,
    },
    ...Object.entries({ 'Window, connected and idle': idle, [`Window, minimised at ${PER_SECOND}/s`]: hidden }).map(
      ([work, share]) => ({
        work,
        ours: `${(share * 100).toFixed(1)}% of a core`,
        baseline: '',
        target: 'under 2%',
        met: share < 0.02,
      }),
    ),
  ]
}

export async function window(workshop: Workshop): Promise<Result[]> {
  const feed = await startFeed({ perSecond: PER_SECOND, seconds: 90 })
  const browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-background-networking'] })
  try {
    return await withHost(workshop, (host) => measure(host, feed, browser))
  } finally {
    await browser.close()
    feed.close()
  }
}
