// Loaded into a measured process, to report its peak resident memory in KiB.
import { readFileSync, writeSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'

// On Linux, `maxRSS` starts at that of the process that spawned this one.
const peak = () =>
  process.platform === 'linux'
    ? /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))?.[1]
    : process.resourceUsage().maxRSS

if (isMainThread) process.on('exit', () => writeSync(3, String(peak())))
