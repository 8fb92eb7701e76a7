import { Popover } from 'radix-ui'
import type { ReactNode } from 'react'
import { ErrorHelp } from '../../ui/ErrorHelp.tsx'

/** A code in a row, where there is no room for its explanation. */
export function ErrorCode({ code }: { code: number }): ReactNode {
  return (
    <Popover.Root>
      <Popover.Trigger className="link" aria-label={`Explain error ${code}`}>
        <code>{code}</code>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="menu popover" aria-label={`Error ${code}`} sideOffset={4} collisionPadding={8}>
          <ErrorHelp code={code} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  )
}
