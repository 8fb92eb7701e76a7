import { readFile } from 'node:fs/promises'
import { extname, join } from 'node:path'

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

/** One plain name in one folder, so that no path can lead out of the build. */
const ASSET_PATH = /^\/assets\/\w[\w.-]*$/

export interface RendererFile {
  status: 200 | 404
  headers: Record<string, string>
  body: Uint8Array<ArrayBuffer> | string
}

/** `connectTo` is the one place, if any, that the page may open a connection to. */
function securityHeaders(connectTo: string): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self'",
    `connect-src ${connectTo}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ]
  return {
    'Content-Security-Policy': policy.join('; '),
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'X-Content-Type-Options': 'nosniff',
    'Referrer-Policy': 'no-referrer',
    'Cache-Control': 'no-store',
  }
}

/** A file of the built renderer in `folder`, as both hosts serve it. */
export async function rendererFile(folder: string, urlPath: string, connectTo = "'none'"): Promise<RendererFile> {
  const headers = securityHeaders(connectTo)
  const name = urlPath === '/' ? 'index.html' : ASSET_PATH.exec(urlPath)?.[0]
  const type = name && CONTENT_TYPES[extname(name)]
  const body = name && type && (await readFile(join(folder, name)).catch(() => undefined))
  if (!type || !body) return { status: 404, headers, body: 'Not found' }
  return { status: 200, headers: { ...headers, 'Content-Type': type }, body }
}
