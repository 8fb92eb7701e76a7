import { open, rm } from 'node:fs/promises'
import { BatchDecoder } from '../../core/codec/neighbours.ts'
import { CSV_HEADER, toCsvRow } from '../../core/formats/record-csv.ts'
import { toRecordLine } from '../../core/formats/record-line.ts'
import { standalone } from '../../core/formats/wire-line.ts'
import type { Slice } from '../../shared/channels.ts'
import { ScopeError } from '../../shared/errors.ts'
import type { Capture } from '../capture/capture-host.ts'
import { entryOfItem } from '../capture/entry.ts'
import { readSlice } from '../capture/slice.ts'
import { CAPTURE_EXTENSION } from '../capture/sniff.ts'
import { readOnlyError } from '../realtime/publisher.ts'
import { describeSkipped, replay } from '../realtime/replay.ts'
import { fileError } from '../storage/file-errors.ts'
import type { Context, Handlers } from './context.ts'
import { saveNewFile } from './paths.ts'

interface Exported {
  records: number
  undecoded: number
}

/** What leaves a capture: files, and messages sent again. */
export function outputHandlers({ library, keyrings, sessions, jobs, host }: Context): Handlers<'output'> {
  async function writeDecrypted(
    capture: Capture,
    slice: Slice,
    format: 'jsonl' | 'csv',
    path: string,
  ): Promise<Exported> {
    const decoder = new BatchDecoder(await keyrings.forCapture(capture.meta))
    const exported = { records: 0, undecoded: 0 }
    const file = await open(path, 'a')
    try {
      // Without the mark, Excel reads UTF-8 as a code page.
      if (format === 'csv') await file.appendFile(`\ufeff${CSV_HEADER}\r\n`)
      for await (const batch of readSlice(capture, slice, await keyrings.forCapture(capture.meta))) {
        const records = decoder.decode(batch.map(({ item }) => item))
        await file.appendFile(
          records
            .map(({ item, decoded }) =>
              format === 'csv' ? `${toCsvRow(item, decoded)}\r\n` : `${toRecordLine(item, decoded)}\n`,
            )
            .join(''),
        )
        exported.records += records.length
        exported.undecoded += records.filter(({ decoded }) => decoded.error).length
      }
    } finally {
      await file.close()
    }
    return exported
  }

  async function writeCapture(capture: Capture, slice: Slice, path: string): Promise<Exported> {
    const copy = await library.openOutside(path, { ...capture.meta, name: `Part of ${capture.meta.name}` })
    let records = 0
    try {
      for await (const batch of readSlice(capture, slice, await keyrings.forCapture(capture.meta))) {
        await copy.call(
          'append',
          batch.map(({ item, at, note }) => entryOfItem(standalone(item), at, note)),
        )
        records += batch.length
      }
    } finally {
      await copy.call('close')
    }
    return { records, undecoded: 0 }
  }

  async function writeNew(path: string, write: () => Promise<Exported>): Promise<Exported> {
    await (
      await open(path, 'wx', 0o600).catch((error: unknown) => Promise.reject(fileError('write', path, error)))
    ).close()
    return write().catch(async (error: unknown) => {
      await rm(path, { force: true })
      throw fileError('write', path, error)
    })
  }

  return {
    async 'output.export'({ capture: id, slice, format, warned, path: typed }) {
      if (format !== 'capture' && !warned)
        throw new ScopeError('invalid', 'Decrypted text is written only after the warning is accepted.')
      const capture = await library.get(id)
      const saved = await saveNewFile(
        host,
        typed,
        `export${format === 'capture' ? CAPTURE_EXTENSION : `.${format}`}`,
        (path) =>
          writeNew(path, () =>
            format === 'capture' ? writeCapture(capture, slice, path) : writeDecrypted(capture, slice, format, path),
          ),
      )
      return saved ? { path: saved.path, ...saved.result } : null
    },
    async 'output.replay'({ capture: id, slice, profile, channel, pace }) {
      const { publisher, label } = sessions.get(profile)
      if (label.readOnly) throw readOnlyError(label.name)
      const capture = await library.get(id)
      async function* items() {
        for await (const batch of readSlice(capture, slice, await keyrings.forCapture(capture.meta)))
          yield* batch.map(({ item }) => item)
      }
      return jobs.start({ capture: id, replayTo: channel }, async (progress) =>
        describeSkipped((await replay(publisher, items(), channel, pace, progress)).skipped),
      )
    },
  }
}
