import * as fc from 'fast-check'
import { expect, it } from 'vitest'
import { json, readoutOf } from '../../testing/readouts.ts'
import { Buckets } from './buckets.ts'
import { TrafficCharts } from './traffic.ts'

it('downsampling keeps every spike, at its time', () => {
  const sample = fc.tuple(fc.nat(30 * 86_400_000), fc.integer())
  fc.assert(
    fc.property(fc.array(sample, { minLength: 1, size: 'large' }), (samples) => {
      const buckets = new Buckets('samples')
      for (const [time, value] of samples) buckets.add(time, value)
      const { points, stepMs } = buckets.series()
      expect(points.length).toBeLessThanOrEqual(240)
      const lost = samples.filter(([time, value]) => {
        const { low, high } = points[Math.floor((time - points[0].time) / stepMs)]
        return low === null || value < low || value > high
      })
      expect(lost).toEqual([])
    }),
    { numRuns: 50 },
  )
})

it('a rate shows the busiest second of a stretch, not its mean', () => {
  const buckets = new Buckets('sums')
  for (let second = 0; second < 86_400; second++) buckets.add(second * 1000, second === 40_000 ? 500 : 1)
  expect(buckets.series().points.filter(({ high }) => high > 1)).toMatchObject([{ low: 1, high: 500 }])
})

it('counts traffic by the second, and takes delay only from what arrived live', () => {
  const charts = new TrafficCharts(['/total'])
  charts.add(readoutOf(json({ total: 5 }, { name: 'paid', clientId: 'till', timestamp: 1000 })), 1040)
  charts.add(readoutOf({ name: 'paid', data: 'abc', timestamp: 1500 }), 1510)
  const rewound = readoutOf({ name: 'note', data: 'a', timestamp: 3000 })
  charts.add({ ...rewound, item: { ...rewound.item, origin: 'backlog' } }, 9000)
  charts.add(readoutOf(json({ metrics: { connections: 3 } }, { name: '[meta]occupancy', timestamp: 2000 })), 2000)

  const { messages, bytes, size, delay, occupancy, fields, names, clients } = charts.read()
  const highs = ({ points }) => points.map(({ high }) => high)
  expect([messages, bytes, size, delay, occupancy, fields[0].series].map(highs)).toEqual([
    [2, 0, 1],
    [14, 0, 1],
    [11, null, 1],
    [40, null, null],
    [3],
    [5, null, null],
  ])
  expect(Object.fromEntries([...names, ...clients])).toEqual({ paid: 2, note: 1, till: 1, '(no clientId)': 2 })
})
