/** What each of Ably's commoner error codes means, and what to do next. */
const CODES: Record<number, [meaning: string, next: string]> = {
  40000: ['Ably could not make sense of the request.', 'The message beside the code names the part at fault.'],
  40001: [
    'The body of the request did not parse, or lacks a field.',
    'Check it against its content type and the API reference.',
  ],
  40003: [
    'A parameter has a value that Ably does not take.',
    'Check limits, times and rewind values. Times are in milliseconds.',
  ],
  40005: [
    'The credential is not shaped like a key or a token.',
    'Look for a cut-off or quoted value. A key reads appId.keyId:secret.',
  ],
  40006: [
    'A publish on behalf of a connection named one that is not valid.',
    'Use the current connection key, which changes when the client reconnects.',
  ],
  40009: [
    'The publish is over the size limit, counting name, data, clientId and extras.',
    'Send less at once, or send a link to the content.',
  ],
  40010: ['The channel name is not allowed.', 'It cannot be empty, start with a colon or hold a line break.'],
  40011: ['The listing changed too much between two pages.', 'Start again from the first page.'],
  40012: [
    'The clientId is empty, is *, or is not the one that the credential allows.',
    'Leave it out of the message, or use the one in the token.',
  ],
  40013: [
    'The payload is of a type that Ably does not carry, or could not be decoded.',
    'Send text, bytes, an object or an array. If it is encrypted, compare the keys.',
  ],
  40016: ['The message name is not valid.', 'Use a string, or none.'],
  40018: [
    'A delta did not fit the message before it.',
    'The SDK attaches again by itself. If it recurs, look for decoding errors just before.',
  ],
  40019: ['The client lacks a plugin that this needs.', 'For deltas, give the SDK the vcdiff decoder.'],
  40031: [
    'The ids in one publish do not form a series.',
    'Number them base:0, base:1 and so on, or publish one at a time.',
  ],
  40032: ['The extras hold a field that is not allowed.', 'Put your own values under extras.headers, flat.'],
  40100: ['The request was not authorised.', 'Check which credential the client really sent.'],
  40101: [
    'The credential was missing or did not verify.',
    'Compare the key with the one in the app. For a token request, check what was signed.',
  ],
  40102: [
    'A new token is for another client or app than the connection.',
    'Keep the clientId the same when renewing, or open a new connection.',
  ],
  40103: ['An API key was sent without TLS.', 'Turn TLS on, and treat that key as exposed.'],
  40104: [
    "The token request's time is too far from Ably's.",
    "Correct the auth server's clock, and do not cache token requests.",
  ],
  40105: [
    'This token request has been used before.',
    'Stop whatever caches the auth endpoint: each request works once.',
  ],
  40106: [
    'The client has no way to authenticate, or options that conflict.',
    'Give it a key, a token, an authUrl or an authCallback.',
  ],
  40110: ['The account has been switched off.', "Ask the account's owner to look at its status."],
  40111: [
    'The account has all the connections that it may have.',
    'Look for clients that are never closed, or raise the limit.',
  ],
  40112: ['The account has used up its messages.', 'Find the busiest channels in the statistics, or raise the limit.'],
  40114: [
    'The account has all the active channels that it may have.',
    'Detach channels that are done with, or raise the limit.',
  ],
  40115: ['The account has made all the requests that it may.', 'Look for polling and token requests in a loop.'],
  40120: ['The app has been switched off.', 'Enable it, or use a key of another app.'],
  40130: ['Ably knows no such key.', 'Check that it belongs to this app and endpoint.'],
  40131: ['The key has been revoked.', 'Deploy another. Its tokens have stopped working too.'],
  40133: ['Tokens were to be revoked with a key that did not issue them.', 'Use the issuing key.'],
  40140: ['The token was refused.', 'The SDK asks for another. If it recurs, inspect the token.'],
  40141: ['The token has been revoked.', 'The client needs a new one, if your auth server still wants to give it.'],
  40142: ['The token has run out.', 'With an authUrl or authCallback this mends itself. Otherwise, add one.'],
  40143: ['Ably does not know this token.', 'Check that it is whole, and from this app.'],
  40144: ['The JWT is malformed or wrongly signed.', 'Inspect it in the Workbench, which names the slip.'],
  40160: [
    'The credential does not allow this operation on this channel.',
    'Check the token in the Workbench. It gets only what its key has too.',
  ],
  40161: ['This needs a client with a clientId.', 'Put one in the token.'],
  40162: ['This can be done only with an API key.', 'Do it from a server, with the key.'],
  40163: [
    "The key's tokens cannot be revoked.",
    'Turn on revocable tokens for the key. It applies to tokens issued from then on.',
  ],
  40165: [
    'The channel was attached without the mode for this.',
    'Add the mode. Naming any mode drops the default ones.',
  ],
  40166: [
    'A client with no clientId has no messages of its own to change.',
    'Give it a clientId, or the capability to change any message.',
  ],
  40170: [
    "The client's authUrl or authCallback failed, or answered with something else than a token.",
    'Call it by hand, and check its status, content type and speed.',
  ],
  40171: ['The token ran out, and the client cannot get another.', 'Give the client an authUrl or authCallback.'],
  40300: [
    'The request was understood and forbidden.',
    "Check the account's restrictions, and what the auth server answered.",
  ],
  40400: ['The app, channel or message does not exist.', 'Check the app id in the key, the endpoint and the path.'],
  42910: ['A rate limit refused this.', 'Wait, and try again more slowly.'],
  42911: ['This connection publishes faster than it may.', 'Put several messages in one publish, or slow down.'],
  42912: ['Another listing of channels is under way.', 'Let it end, then try again.'],
  42913: [
    "The channel's publishers together are faster than it allows.",
    'Spread the traffic over more channels, or batch it.',
  ],
  42914: [
    'The channel is sent more bytes a second than it allows.',
    'Shrink the payloads, or spread them over more channels.',
  ],
  42915: ['This connection is sent more messages than it may receive.', 'Attach fewer busy channels, or use a filter.'],
  42917: ['The whole account publishes faster than it may.', 'Find the source in the statistics, or raise the limit.'],
  42921: [
    'The connection was closed for publishing far too fast.',
    'Look for a publish in a loop before connecting again.',
  ],
  50000: [
    'Something failed inside Ably.',
    "Try again. If it lasts, look at Ably's status page and send them the time.",
  ],
  50001: ['A channel failed inside Ably.', 'Attach again. If it lasts, send Ably the channel and the time.'],
  50002: ['A connection failed inside Ably.', 'The SDK connects again. If it lasts, send Ably the connection id.'],
  50003: ['No answer came in time.', 'It may still have been done: try again with the same message id.'],
  80000: ['The connection has failed, and will not try again.', 'Mend the cause given before it, then connect.'],
  80002: [
    'The client has been offline for so long that Ably has dropped its state.',
    'It keeps trying. Fetch what it missed from history.',
  ],
  80003: ['The connection dropped.', 'The SDK resumes by itself. If it recurs, look at the network and any proxy.'],
  80005: ['The connection to resume is gone.', 'Fetch what was missed from history.'],
  80008: ['The connection could not be resumed, so a new one was made.', 'Fetch what was missed from history.'],
  80013: [
    'One side sent a frame that breaks the protocol.',
    'Look at the frames before it, and for a proxy that alters them.',
  ],
  80014: ['Connecting took too long.', 'Check DNS, the firewall, and that WebSockets get through.'],
  80016: [
    'A newer socket has taken this connection over.',
    'Harmless once. If it recurs, two clients share a recovery key.',
  ],
  80017: ['The connection was used after it was closed.', 'Find who calls close(), often a component that unmounts.'],
  80018: ['The key to resume or recover with is malformed.', 'Pass the recovery key exactly as the SDK gave it.'],
  80019: ['The client could not get a token from your auth server.', "Look in that server's log for this time."],
  80021: ['The account opens connections faster than it may.', 'Share one client, and stagger reconnections.'],
  90000: ['An operation on the channel failed.', 'The message beside the code says which. Attach again.'],
  90001: ['The channel is in no state for this.', 'Attach it first. A failed channel stays failed until you do.'],
  90003: ['The channel could not go on from where it stopped.', 'Fetch what was missed from history.'],
  90004: ['More was missed than can be sent on attaching.', 'Fetch the rest from history.'],
  90007: [
    'Ably did not answer an attach or detach in time.',
    'The SDK tries again. Look at the connection at that time.',
  ],
  90010: ['This connection has all the channels that it may have.', 'Detach those that are done with.'],
  91000: ['Presence needs a clientId.', 'Put one in the token or the client options.'],
  91001: ['Presence cannot be entered while the channel is detached or failed.', 'Attach it first.'],
  91003: ['The channel has all the members that it may have.', 'Use occupancy for head counts, or split the channel.'],
  91004: [
    'The client could not enter presence again after reconnecting.',
    "Listen for the channel's update event and enter again. Check the new token.",
  ],
  91005: ['The list of members may be out of date, as the channel is suspended.', 'Ask again once it is attached.'],
  93001: ['Single annotations need the annotation_subscribe mode.', 'Add it, along with the default modes.'],
  93002: [
    "The channel's namespace does not allow annotations, updates, deletes or appends.",
    'Turn that on in its channel rule.',
  ],
}

export const KNOWN_ERROR_CODES = Object.keys(CODES).map(Number)

export function explainCode(code: number): { meaning: string; next: string } | undefined {
  const known = CODES[code]
  return known && { meaning: known[0], next: known[1] }
}

export const helpUrlOf = (code: number): string => `https://help.ably.io/error/${code}`

/** How `describeReason` writes a code. */
export const CODE_IN_TEXT = /Ably error (\d{5,6})/g

/** A line for each code that a text mentions. */
export function explainCodesIn(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(CODE_IN_TEXT), ([, code]) => Number(code)))].map((code) => {
    const known = explainCode(code)
    return `${code}: ${known ? `${known.meaning} ${known.next} ` : ''}${helpUrlOf(code)}`
  })
}
