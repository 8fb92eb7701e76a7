import { expect, it } from 'vitest'
import { channelTree } from './tree.ts'

const outline = ({ label, messages, children }) =>
  children.length > 0 ? { [`${label} ${messages}`]: children.map(outline) } : label

it('groups channels by colon, and sums each branch', () => {
  const names = ['orders:us', 'orders', 'orders:eu:10', 'orders:eu:9', 'logs:web', '[meta]log:push']
  const root = channelTree([...names.map((channel) => ({ channel, messages: 1 })), { messages: 10 }], [])
  expect(outline(root)).toEqual({
    'All channels 16': ['[meta]log:push', 'logs:web', { 'orders 4': ['orders', { 'eu 2': ['9', '10'] }, 'us'] }],
  })
})

it('sums rates, and lists a channel that has had no message', () => {
  const live = [
    { name: 'a:1', state: 'attached', rates: [1, 2] },
    { name: 'a:2', state: 'attached', rates: [3, 4] },
  ]
  expect(channelTree([], live).children).toMatchObject([{ scope: { branch: 'a' }, rates: [4, 6], messages: 0 }])
})
