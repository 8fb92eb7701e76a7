import { FolderOpen } from 'lucide-react'
import { useRef, type ReactNode } from 'react'
import { Button } from './Button.tsx'

/** Chooses a file on the operator's own machine, which in the browser host may not be the one Channelscope runs on. */
export function FileButton({ onChoose, children }: { onChoose(file: File): void; children: ReactNode }): ReactNode {
  const chooser = useRef<HTMLInputElement>(null)
  return (
    <>
      <Button icon={FolderOpen} onClick={() => chooser.current?.click()}>
        {children}
      </Button>
      <input
        ref={chooser}
        type="file"
        hidden
        onChange={({ target }) => {
          if (target.files?.[0]) onChoose(target.files[0])
          target.value = ''
        }}
      />
    </>
  )
}
