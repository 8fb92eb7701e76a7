/** The address as a browser would read it, if it is http or https. Anything else could start a program. */
export function webAddress(text: string | undefined): string | undefined {
  try {
    const { protocol, href, username, password } = new URL(text ?? '')
    return (protocol === 'http:' || protocol === 'https:') && !username && !password ? href : undefined
  } catch {
    return undefined
  }
}
