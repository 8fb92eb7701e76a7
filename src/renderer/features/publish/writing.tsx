import type { ReactNode } from 'react'
import type { Receipt } from '../../../shared/publishing.ts'
import { describeReceipt } from '../../../shared/receipts.ts'
import type { SessionStatus } from '../../../shared/sessions.ts'
import { showDialog, type DialogControls } from '../../ui/dialogs.tsx'
import { toast } from '../../ui/Toasts.tsx'
import { toggleLock } from '../profiles/actions.tsx'

/** Opens a dialog that changes something at Ably, asking to unlock the profile first if it is locked. */
export async function showWriteDialog(
  session: SessionStatus,
  render: (controls: DialogControls) => ReactNode,
): Promise<void> {
  if (session.readOnly) await toggleLock(session)
  await showDialog(render)
}

/** Tells of an ACK. Anything else is thrown, which keeps the dialog open with the reason. */
export function expectAck(receipt: Receipt): void {
  if (receipt.result !== 'ack') throw new Error(describeReceipt(receipt))
  toast('ok', describeReceipt(receipt))
}
