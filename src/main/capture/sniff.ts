export const CAPTURE_EXTENSION = '.channelscope'

const SQLITE_HEADER = Buffer.from('SQLite format 3\0')

export const SQLITE_HEADER_BYTES = SQLITE_HEADER.length

export const isSqlite = (head: Uint8Array): boolean => SQLITE_HEADER.equals(head.subarray(0, SQLITE_HEADER.length))
