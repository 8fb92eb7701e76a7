import { expect, type Page } from '@playwright/test'
import type { Running } from './hosts.ts'

/** What an operator does, by the names that are on the screen. */
export class Operator {
  readonly page: Page
  readonly #running: Running

  constructor(running: Running) {
    this.page = running.page
    this.#running = running
  }

  get dialog() {
    return this.page.getByRole('dialog').last()
  }

  get messages() {
    return this.page
      .getByRole('listbox', { name: 'Messages' })
      .getByRole('option')
      .filter({ hasNot: this.page.locator('.marker') })
  }

  get markers() {
    return this.page.locator('.marker')
  }

  get detail() {
    return this.page.getByRole('region', { name: 'Selected message' })
  }

  get connectionState() {
    return this.page.getByRole('status', { name: 'Connection state' })
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true })
  }

  goTo(view: string) {
    return this.page.getByRole('navigation').getByRole('button', { name: view }).click()
  }

  async fill(fields: Record<string, string>) {
    for (const [label, value] of Object.entries(fields))
      await this.dialog.getByLabel(label, { exact: true }).fill(value)
  }

  submit(action: string) {
    return this.dialog.getByRole('button', { name: action, exact: true }).click()
  }

  async connect(sandbox, name = 'Staging', key = sandbox.key, more = async () => {}) {
    await this.page.getByRole('button', { name: 'Connect to Ably' }).click()
    await this.dialog.getByText('Endpoint and transport').click()
    await this.fill({ Name: name, 'API key': key, Endpoint: sandbox.endpoint, Port: String(sandbox.port) })
    await this.dialog.getByLabel('Use TLS').uncheck()
    await more()
    await this.submit('Connect')
    await expect(this.page.getByRole('dialog')).toHaveCount(0)
  }

  async attach(channel: string, fields = {}) {
    await this.button(/^Attach( a channel)?…$/)
      .first()
      .click()
    await this.fill({ Channel: channel, ...fields })
    await this.submit('Attach')
    await expect(this.page.locator('.channel-heading')).toHaveText(`${channel}attached`)
  }

  /** Does something that asks for a file, and answers with `path`. A native dialog cannot be clicked, so it is replaced. */
  async withFile(path: string, action: string, trigger: () => Promise<void>) {
    await this.#running.electron?.evaluate(({ dialog }, filePath) => {
      dialog.showSaveDialog = async () => ({ canceled: false, filePath })
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] })
    }, path)
    await trigger()
    if (this.#running.electron) return
    await this.page.getByLabel('Path', { exact: true }).fill(path)
    await this.submit(action)
  }
}
