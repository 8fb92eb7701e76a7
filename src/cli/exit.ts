export const Exit = { ok: 0, undecoded: 1, faulty: 1, unusable: 2 } as const

/** Resolves when the operator, the system or the launcher's death asks us to stop. */
export function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    // Listeners stay on: Ctrl-C comes twice, from the terminal and again through the launcher.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => resolve())
    if (process.channel) process.on('disconnect', () => resolve())
  })
}

/** Exits once all output is written, without waiting for the SDK's timers to run out. */
export async function finish(): Promise<never> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((resolve) => stream.write('', resolve))
  process.exit()
}
