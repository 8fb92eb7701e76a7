import { contextBridge, ipcRenderer, type IpcRendererEvent } from 'electron'
import type { ApiEvent, Bridge } from '../shared/api.ts'
import { IPC_EVENT, IPC_REQUEST } from '../shared/ipc.ts'

const bridge: Bridge = {
  request: (method, input) => ipcRenderer.invoke(IPC_REQUEST, method, input),
  subscribe(listener) {
    // The IPC event itself stays here: it would hand the page `ipcRenderer`.
    const forward = (_ipc: IpcRendererEvent, event: ApiEvent): void => listener(event)
    ipcRenderer.on(IPC_EVENT, forward)
    return () => void ipcRenderer.off(IPC_EVENT, forward)
  },
}

contextBridge.exposeInMainWorld('channelscope', bridge)
