type Query = Record<string, string | number | undefined>

/** The `Link` headers of a page of `resource`. SDKs only follow links of the form `./resource?query`. */
export function pageLinks(resource: string, query: Query, nextCursor: string | undefined): string[] {
  const link = (rel: string, cursor: Query[string]) => {
    const params = new URLSearchParams()
    for (const [name, value] of Object.entries({ ...query, cursor })) {
      if (value !== undefined) params.set(name, String(value))
    }
    return `<./${resource}?${params}>; rel="${rel}"`
  }
  return [link('first', undefined), link('current', query.cursor), ...(nextCursor ? [link('next', nextCursor)] : [])]
}
