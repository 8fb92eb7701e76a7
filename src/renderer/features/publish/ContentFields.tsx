import type { ReactNode } from 'react'
import { keyForPublishing } from '../../../shared/channel-pattern.ts'
import type { Content } from '../../../shared/publishing.ts'
import { useApi } from '../../bridge/queries.ts'
import { FieldGroup, SelectField, TextArea } from '../../ui/Field.tsx'
import { Segmented } from '../../ui/Segmented.tsx'

const TYPES = { json: 'JSON', text: 'Text', binary: 'Base64' }
const EXAMPLES = { json: '{ "total": 127.0 }', text: 'Any text', binary: '3q2+7w==' }
const IN_THE_CLEAR = ''

/** Without a `key`, the one for the channel is used; an empty one means none. */
export type ContentDraft = Content

export const NO_CONTENT: ContentDraft = { type: 'json', text: '' }

function useKeyOf({ key }: ContentDraft, channel: string): string {
  const keys = useApi('keys.list', {}).data?.keys ?? []
  return key ?? keyForPublishing(keys, channel)?.id ?? IN_THE_CLEAR
}

/** What to send for a draft; nothing when no payload was typed. */
export function useContent(draft: ContentDraft, channel: string): Content | undefined {
  const key = useKeyOf(draft, channel)
  return draft.text === '' ? undefined : { ...draft, key: key || undefined }
}

interface ContentFieldsProps {
  channel: string
  rows: number
  value: ContentDraft
  onChange(value: ContentDraft): void
}

export function ContentFields({ channel, rows, value, onChange }: ContentFieldsProps): ReactNode {
  const keys = useApi('keys.list', {}).data?.keys.filter(({ kind }) => kind === 'cipher') ?? []
  return (
    <>
      <TextArea
        label="Payload"
        rows={rows}
        data-first
        placeholder={EXAMPLES[value.type]}
        value={value.text}
        onChange={(text) => onChange({ ...value, text })}
      />
      <div className="field-row">
        <FieldGroup label="Type">
          <Segmented
            label="Type"
            options={TYPES}
            value={value.type}
            onChange={(type) => onChange({ ...value, type })}
          />
        </FieldGroup>
        <SelectField
          label="Encrypt with"
          value={useKeyOf(value, channel)}
          onChange={(key) => onChange({ ...value, key })}
        >
          <option value={IN_THE_CLEAR}>No key: send it in the clear</option>
          {keys.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </SelectField>
      </div>
    </>
  )
}
