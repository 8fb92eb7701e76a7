import { dialog } from 'electron'
import type { FileDialogs } from '../api/context.ts'

export const nativeDialogs: FileDialogs = {
  async chooseToOpen() {
    const { filePaths } = await dialog.showOpenDialog({ properties: ['openFile'] })
    return filePaths[0]
  },
  async chooseToSave(defaultPath) {
    const { filePath } = await dialog.showSaveDialog({ defaultPath, properties: ['showOverwriteConfirmation'] })
    return filePath || undefined
  },
}
