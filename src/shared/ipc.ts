export const IPC_REQUEST = 'channelscope:request'
export const IPC_EVENT = 'channelscope:event'

/** The line that the desktop app prints once its window is up, which `channelscope open` waits for. */
export const DESKTOP_READY = 'Channelscope is open.'
export const IPC_DROPPED = 'channelscope:dropped'
