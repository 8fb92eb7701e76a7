import { contextBridge, ipcRenderer, webUtils, type IpcRendererEvent } from 'electron'
import type { ApiEvent, Bridge } from '../shared/api.ts'
import { IPC_DROPPED, IPC_EVENT, IPC_REQUEST } from '../shared/ipc.ts'

const bridge: Bridge = {
  request: (method, input) => ipcRenderer.invoke(IPC_REQUEST, method, input),
  // Only a file that the operator dropped has a path, so the page still cannot name one.
  openDropped(file) {
    const path = webUtils?.getPathForFile(file)
    if (path) ipcRenderer.send(IPC_DROPPED, path)
    return Boolean(path)
  },
  subscribe(listener) {
    // The IPC event itself stays here: it would hand the page `ipcRenderer`.
    const forward = (_ipc: IpcRendererEvent, event: ApiEvent): void => listener(event)
    ipcRenderer.on(IPC_EVENT, forward)
    return () => void ipcRenderer.off(IPC_EVENT, forward)
  },
}

contextBridge.exposeInMainWorld('channelscope', bridge)
