import { expect, it } from 'vitest'
import { assertSafeForCredentials, targetOptions } from './endpoint.ts'
import { endpointSchema } from './profiles.ts'

it.each(['127.0.0.1', '127.8.9.10', 'localhost', '[::1]'])('an API key may go to %s without TLS', (endpoint) => {
  expect(() => assertSafeForCredentials({ endpoint, tls: false })).not.toThrow()
})

it.each([undefined, 'main', '127.0.0.1.example', 'localhost.example', '127.0.0.256', '127.1'])(
  'but not to %s',
  (endpoint) => {
    expect(() => assertSafeForCredentials({ endpoint, tls: false })).toThrow('never sent without TLS')
  },
)

it.each(['', 'ws://localhost', 'localhost:7000', '127.0.0.1@host.example', 'host.example/127.0.0.1'])(
  '%j is no endpoint',
  (text) => {
    expect(endpointSchema.safeParse(text).success).toBe(false)
  },
)

it("a loopback target holds the SDK's probes to it", () => {
  expect(targetOptions({ endpoint: '127.0.0.1', port: 7000, tls: false })).toMatchObject({
    fallbackHosts: [],
    connectivityCheckUrl: 'http://127.0.0.1:7000/up',
    wsConnectivityCheckUrl: 'ws://127.0.0.1:7000/up',
  })
})
