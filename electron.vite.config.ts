import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

// A sandboxed preload must be CommonJS. Main is too, so that its worker and native module load from an archive.
const commonJs = { format: 'cjs', entryFileNames: '[name].cjs', chunkFileNames: '[name]-[hash].cjs' } as const

export default defineConfig({
  main: {
    build: {
      rolldownOptions: {
        input: { desktop: 'src/main/desktop/main.ts', cli: 'src/cli/main.ts' },
        output: commonJs,
      },
    },
  },
  preload: {
    build: { rolldownOptions: { input: { index: 'src/preload/index.ts' }, output: commonJs } },
  },
  renderer: {
    plugins: [react()],
    server: { host: '127.0.0.1' },
    // The browser host serves this build to whatever browser the operator has. The CSP admits no data: URLs.
    build: {
      target: 'es2022',
      cssTarget: 'chrome111',
      minify: true,
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1500,
    },
  },
})
