import type { Sandbox } from '../server.ts'
import { Ears } from './agents/ears.ts'
import { agentScripts } from './agents/index.ts'
import { Publishers } from './publishers.ts'
import type { Cue } from './script.ts'
import { shopTraffic } from './shop.ts'

const SEED = 0x5eed_cafe
/** This much of the story is published at once, as a backlog to rewind. */
const BACKLOG_MS = 10_000

export interface Demo {
  /** Leaves nothing running. */
  stop(): Promise<void>
}

export const demoTraffic = (ears = new Ears()): Generator<Cue, void, void> =>
  shopTraffic(SEED, agentScripts(SEED, ears))

/** Publishes a shop's traffic to `sandbox` through the SDK. Resolves once every channel has a backlog. */
export async function startDemo(sandbox: Sandbox): Promise<Demo> {
  const publishers = new Publishers(sandbox)
  const ears = new Ears()
  const traffic = demoTraffic(ears)
  let cue = traffic.next().value
  try {
    await publishers.connect()
    await publishers.listen(Ears.CHANNELS, (message) => ears.hear(message))
    // One at a time, since an order's messages come from several connections and must not overtake each other.
    for (; cue && cue.at < BACKLOG_MS; cue = traffic.next().value) await publishers.publish(cue)
  } catch (error) {
    await publishers.close()
    throw error
  }

  let timer: NodeJS.Timeout | undefined
  // Each wait counts from the post before, so a machine that wakes from sleep carries on instead of catching up.
  function play(due: Cue): void {
    // The SDK sees a publish through a dropped socket. One that fails had no sandbox to go to, and is let go.
    publishers.publish(due).catch(() => {})
    const next = traffic.next().value
    if (next) timer = setTimeout(play, next.at - due.at, next)
  }
  if (cue) play(cue)

  return {
    stop() {
      clearTimeout(timer)
      return publishers.close()
    },
  }
}
