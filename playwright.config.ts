import { defineConfig } from '@playwright/test'

// Run through `npm run test:e2e`, which finds the browser and says which hosts can run here.
export default defineConfig<{ host: 'browser' | 'desktop' }>({
  testDir: 'e2e',
  timeout: 90_000,
  expect: { timeout: 15_000 },
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  projects: [
    { name: 'browser', use: { host: 'browser' } },
    // axe is slow, and the page is the same on both hosts.
    { name: 'desktop', use: { host: 'desktop' }, testIgnore: 'accessibility.spec.ts' },
  ],
})
