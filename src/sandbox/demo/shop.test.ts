import { describe, expect, it } from 'vitest'
import { DEMO_CHANNELS } from './channels.ts'
import { PUBLISHERS } from './script.ts'
import { shopTraffic } from './shop.ts'

const SECONDS = 600

function story(seed: number) {
  const cues = []
  for (const cue of shopTraffic(seed)) {
    if (cue.at >= SECONDS * 1000) break
    cues.push(cue)
  }
  return cues
}

describe("the shop's traffic", () => {
  const cues = story(1)

  it('depends on its seed alone', () => {
    expect(JSON.stringify(story(1))).toBe(JSON.stringify(cues))
    expect(story(2).slice(0, 20)).not.toEqual(cues.slice(0, 20))
  })

  it('comes in order of time, from every publisher, to every channel', () => {
    const times = cues.map((cue) => cue.at)
    expect(times).toEqual(times.toSorted((a, b) => a - b))
    expect(new Set(cues.map((cue) => cue.from))).toEqual(new Set(PUBLISHERS))
    expect(new Set(cues.map((cue) => cue.channel))).toEqual(new Set(DEMO_CHANNELS))
  })

  it('averages 20 to 30 messages a second, with bursts', () => {
    const mean = cues.length / SECONDS
    const seconds = Map.groupBy(cues, (cue) => Math.floor(cue.at / 1000))
    expect(mean).toBeGreaterThan(20)
    expect(mean).toBeLessThan(30)
    expect(Math.max(...[...seconds.values()].map((second) => second.length))).toBeGreaterThan(2 * mean)
  })

  it('takes each order through its statuses, one step at a time', () => {
    const updates = cues.filter((cue) => 'message' in cue).filter((cue) => cue.channel.startsWith('orders:'))
    const orders = [...Map.groupBy(updates, (cue) => cue.message.data.orderId).values()]
    const finished = orders.filter(([first]) => first!.at < (SECONDS - 30) * 1000)
    const lives = finished.map((order) => order.map((cue) => cue.message.data.status).join(' '))
    expect(new Set(lives)).toEqual(new Set(['placed paid packed shipped', 'placed cancelled']))
  })

  it('has every kind of presence event, change and annotation', () => {
    const acts = cues.flatMap((cue) => {
      if ('annotate' in cue) return `${cue.annotate} ${cue.annotation.type.split(':')[1]}`
      return 'presence' in cue ? cue.presence : 'change' in cue ? cue.change : []
    })
    const methods = ['total', 'flag', 'distinct', 'unique', 'multiple'].map((method) => `publish ${method}.v1`)
    const changes = ['appendMessage', 'updateMessage', 'deleteMessage']
    expect(new Set(acts)).toEqual(new Set(['enter', 'update', 'leave', ...changes, ...methods, 'delete flag.v1']))
  })
})
