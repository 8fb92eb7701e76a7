import type { Item } from '../codec/item.ts'

export const isEncrypted = ({ wire: { encoding } }: Item): boolean =>
  typeof encoding === 'string' && encoding.includes('cipher')
