import { expect, it } from 'vitest'
import { PAGE_HIDDEN } from '../../shared/api.ts'
import { EventHub } from './event-hub.ts'
import { bridgeForPage } from './page-bridge.ts'

it('a hidden page hears of approvals at once, and of growth once it is shown, while another page hears all', async () => {
  const hub = new EventHub()
  const api = { request: async () => ({ ok: true, value: null }), subscribe: (listener) => hub.subscribe(listener) }
  const [hidden, shown] = [bridgeForPage(api), bridgeForPage(api)]
  const heard = { hidden: [], shown: [] }
  hidden.subscribe(({ type }) => heard.hidden.push(type))
  shown.subscribe(({ type }) => heard.shown.push(type))
  await hidden.request(PAGE_HIDDEN, true)

  for (const [index, type] of ['grew', 'grew', 'notice'].entries()) {
    hub.emit(type === 'grew' ? { type, capture: 'a' } : { type, of: 'a', title: 'refund', body: '' })
    await expect.poll(() => heard.shown.length).toBe(index + 1)
  }
  expect(heard.hidden).toEqual(['notice'])
  await hidden.request(PAGE_HIDDEN, false)
  await hidden.request(PAGE_HIDDEN, false)
  expect(heard).toEqual({ hidden: ['notice', 'grew'], shown: ['grew', 'grew', 'notice'] })
})
