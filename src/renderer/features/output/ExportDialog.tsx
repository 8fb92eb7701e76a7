import { useState, type ReactNode } from 'react'
import type { Slice } from '../../../shared/channels.ts'
import { plural } from '../../../shared/text.ts'
import { request } from '../../bridge/api.ts'
import { Cancelled, showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { FormDialog } from '../../ui/FormDialog.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { withPath } from '../../ui/PathDialog.tsx'
import { Segmented } from '../../ui/Segmented.tsx'
import { toast } from '../../ui/Toasts.tsx'

const FORMATS = { capture: 'Capture, still encrypted', jsonl: 'JSON Lines', csv: 'CSV' }

/** Part of a capture, and what to call it. */
export interface Chosen {
  capture: string
  slice: Slice
  description: string
}

function ExportDialog({ controls, capture, slice, description }: Chosen & { controls: DialogControls }): ReactNode {
  const [format, setFormat] = useState<keyof typeof FORMATS>('capture')
  const decrypted = format !== 'capture'
  async function save(): Promise<void> {
    const question = {
      title: 'Export to',
      action: 'Save',
      suggestion: `~/export.${decrypted ? format : 'channelscope'}`,
    }
    const saved = await withPath(question, (path) =>
      request('output.export', { capture, slice, format, warned: decrypted, path }),
    )
    if (!saved) throw new Cancelled()
    const locked =
      saved.undecoded > 0 ? ` ${plural(saved.undecoded, 'record')} could not be decoded, and kept their wire data.` : ''
    toast(locked ? 'warn' : 'ok', `Wrote ${plural(saved.records, 'record')} to \`${saved.path}\`.${locked}`)
  }
  return (
    <FormDialog
      controls={controls}
      title={`Export ${description}`}
      action={decrypted ? 'Export decrypted' : 'Export'}
      danger={decrypted}
      onSubmit={save}
    >
      <Segmented label="Format" options={FORMATS} value={format} onChange={setFormat} />
      {decrypted ? (
        <Notice tone="warn">
          This writes the payloads to disk decrypted. Anyone who gets the file can read them, with no key.
        </Notice>
      ) : (
        <Notice>
          Encrypted payloads stay encrypted. Names, client ids, headers, bookmarks and unencrypted payloads can be read
          by whoever gets it.
        </Notice>
      )}
    </FormDialog>
  )
}

export const exportSlice = (chosen: Chosen): Promise<void> =>
  showDialog((controls) => <ExportDialog controls={controls} {...chosen} />)
