import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { Ajv } from 'ajv'
import { load } from 'js-yaml'
import { ablyDataPath } from './ably-data.ts'
import { bench } from './bench.ts'

/** An HTTP server on loopback that `answer` speaks for. */
export async function serve(answer) {
  const server = createServer(async (request, response) => answer(request, await buffer(request), response))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  bench.later(() => server.close().closeAllConnections())
  return { endpoint: '127.0.0.1', port: server.address().port, tls: false }
}

/** Stands between a client and the sandbox, and notes where either departs from the Control API's description. */
export async function checkingProxy(sandbox) {
  const description = load(readFileSync(ablyDataPath('control-v1.yaml'), 'utf8'))
  const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false })
  // OpenAPI 3.0 allows `nullable` without a type, which Ajv does not.
  const components = JSON.parse(JSON.stringify(description.components), (_key, value) =>
    value?.nullable && !value.type ? { ...value, nullable: undefined } : value,
  )
  const departures = []
  const used = new Set()
  function check(where, content, text) {
    const schema = content?.['application/json']?.schema
    if (!schema) return void (text && departures.push(`${where}: has a body`))
    const validate = ajv.compile({ ...schema, components })
    if (!validate(JSON.parse(text))) departures.push(`${where}: ${ajv.errorsText(validate.errors).slice(0, 300)}`)
  }
  const target = await serve(async ({ method, url, headers }, body, response) => {
    const path = Object.keys(description.paths).find((template) =>
      new RegExp(`^/v1${template.replace(/\{\w+\}/g, '[^/]+')}$`).test(url),
    )
    const operation = description.paths[path][method.toLowerCase()]
    const reply = await fetch(`http://127.0.0.1:${sandbox.port}${url}`, {
      method,
      headers: { authorization: headers.authorization },
      ...(body.length > 0 && { body }),
    })
    const text = await reply.text()
    const where = `${method} ${path}`
    used.add(`${where} ${reply.status}`)
    check(`request of ${where}`, operation.requestBody?.content, body.toString())
    if (operation.responses[reply.status]) check(`reply to ${where}`, operation.responses[reply.status].content, text)
    else departures.push(`${where}: status ${reply.status}`)
    response.writeHead(reply.status).end(text)
  })
  return { target, departures, used }
}
