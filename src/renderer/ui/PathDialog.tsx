import { useState, type ReactNode } from 'react'
import { ScopeError } from '../../shared/errors.ts'
import { showDialog, type DialogControls } from './dialogs.tsx'
import { TextField } from './Field.tsx'
import { FormDialog } from './FormDialog.tsx'

interface PathQuestion {
  title: string
  action: string
  suggestion?: string
}

type Work<Result> = (path?: string) => Promise<Result>

function PathDialog<Result>({
  suggestion = '',
  work,
  ...rest
}: PathQuestion & { controls: DialogControls<Result>; work: Work<Result> }): ReactNode {
  const [path, setPath] = useState(suggestion)
  return (
    <FormDialog {...rest} onSubmit={() => work(path)}>
      <TextField
        label="Path"
        hint="On the machine that runs Channelscope."
        className="mono"
        required
        value={path}
        onChange={setPath}
      />
    </FormDialog>
  )
}

/** Lets the host choose a file for `work`, and asks for a path where the host has no dialogs. */
export async function withPath<Result>(question: PathQuestion, work: Work<Result>): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    if (!(error instanceof ScopeError && error.code === 'path-needed')) throw error
    return showDialog<Result>((controls) => <PathDialog controls={controls} work={work} {...question} />)
  }
}
