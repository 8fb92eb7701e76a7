/** Somewhere to keep secrets by id. Every failure is a `ScopeError` that says what to do. */
export interface SecretStore {
  read(id: string): Promise<string>
  write(id: string, secret: string): Promise<void>
  remove(id: string): Promise<void>
}
