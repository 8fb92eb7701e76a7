import type { Route } from './route.ts'

/** Routes that need no credentials. */
export const serviceRoutes: Route[] = [
  // RSC16
  { method: 'GET', path: /^\/time$/, handle: () => ({ status: 200, body: [Date.now()] }) },
  // Stands in for Ably's connectivity check (RTN17j).
  { method: 'GET', path: /^\/up$/, handle: () => ({ status: 200, body: 'yes\n' }) },
]
