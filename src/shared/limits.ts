export const MiB = 1024 * 1024

/** One JSON value or msgpack document in a file. An array or a JSON Lines file may hold any number of them. */
export const MAX_RECORD_BYTES = 64 * MiB
/** Levels of objects and arrays in a wire message's envelope. Encoded payloads are text, and are not counted. */
export const MAX_NESTING = 100
export const MAX_DECOMPRESSED_BYTES = 4096 * MiB
export const MAX_ENCODING_STEPS = 16

/** Pasted text, or a file chosen in the Workbench. */
export const MAX_UPLOAD_BYTES = 32 * MiB
/** An upload in base64, with room for the request around it. */
export const MAX_REQUEST_BYTES = 48 * MiB
export const MAX_PAGE_ROWS = 500
/** History that the console holds in memory at once. The command line has no limit. */
export const MAX_HISTORY_ROWS = 100_000
/** What a delta may expand to. */
export const MAX_DELTA_RESULT_BYTES = 16 * MiB
/** Layers of gzip, base64, queue records and the like around a message. */
export const MAX_WRAPPINGS = 5

/** In one capture. */
export const MAX_BOOKMARKS = 500
