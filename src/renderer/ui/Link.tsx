import { ExternalLink } from 'lucide-react'
import type { ReactNode } from 'react'
import { webAddress } from '../../shared/links.ts'
import { openLink } from '../bridge/api.ts'
import { attempt } from './Toasts.tsx'

/** Opens outside the app. An address that is not http or https stays text. */
export function Link({ url, children }: { url: string | undefined; children: ReactNode }): ReactNode {
  const address = webAddress(url)
  if (!address) return <span className="clip">{children}</span>
  return (
    <button type="button" role="link" className="link row" title={address} onClick={() => attempt(openLink(address))}>
      <span className="clip">{children}</span>
      <ExternalLink />
    </button>
  )
}
