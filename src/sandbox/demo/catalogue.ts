/** What the shop sells. Prices are in cents. */
export const PRODUCTS = [
  { sku: 'BEAN-HSE-250', title: 'House blend, 250 g', price: 890 },
  { sku: 'BEAN-HSE-1000', title: 'House blend, 1 kg', price: 2950 },
  { sku: 'BEAN-ETH-250', title: 'Ethiopia Guji, 250 g', price: 1340 },
  { sku: 'BEAN-DEC-250', title: 'Colombia decaf, 250 g', price: 1050 },
  { sku: 'COLD-CAN-6', title: 'Cold brew, 6 cans', price: 1680 },
  { sku: 'GEAR-DRP-02', title: 'Ceramic dripper', price: 2400 },
  { sku: 'GEAR-FLT-100', title: 'Paper filters, 100', price: 595 },
  { sku: 'GEAR-GRD-H1', title: 'Hand grinder', price: 7900 },
  { sku: 'CUP-CAFE-200', title: 'Café cup, 200 ml', price: 1125 },
] as const

export const REGIONS = {
  eu: {
    currency: 'EUR',
    carriers: ['van-1', 'van-2', 'parcel-post'],
    destinations: [
      { city: 'Amsterdam', country: 'NL' },
      { city: 'Utrecht', country: 'NL' },
      { city: 'Köln', country: 'DE' },
      { city: 'Liège', country: 'BE' },
    ],
  },
  us: {
    currency: 'USD',
    carriers: ['ground', 'two-day-air'],
    destinations: [
      { city: 'Portland', country: 'US' },
      { city: 'Austin', country: 'US' },
      { city: 'Chicago', country: 'US' },
    ],
  },
} as const
