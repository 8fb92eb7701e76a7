// Run as a process of its own, which exits by itself only if the sandbox and the demo leave nothing behind.
import { startDemo, startSandbox } from '../index.ts'

const sandbox = await startSandbox()
const demo = await startDemo(sandbox)
await demo.stop()
await sandbox.close()
console.log(JSON.stringify(process.getActiveResourcesInfo()))
