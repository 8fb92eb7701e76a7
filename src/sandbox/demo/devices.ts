import type { Random } from './random.ts'
import type { Script } from './script.ts'

const DEPOT = { lat: 52.3702, lng: 4.8952 }
const KM_PER_DEGREE = { lat: 111.3, lng: 68 }
const ROUND_RADIUS_KM = 3

const round = (value: number, places: number) => Number(value.toFixed(places))
const clamp = (value: number, low: number, high: number) => Math.min(high, Math.max(low, value))

/** A van on its round, which reports about once a second and now and then stops to deliver. */
export function* van(random: Random, name: 'van-1' | 'van-2'): Script {
  let east = random.between(-1, 1)
  let north = random.between(-1, 1)
  let heading = random.between(0, 360)
  let speed = 25
  let secondsParked = 0

  for (;;) {
    if (secondsParked > 0) secondsParked--
    else if (random.chance(0.02)) secondsParked = random.integer(6, 15)
    speed = clamp(speed + (secondsParked > 0 ? -15 : random.between(-4, 5)), 0, 50)

    const homeward = (Math.atan2(-east, -north) * 180) / Math.PI
    if (Math.hypot(east, north) > ROUND_RADIUS_KM) heading = homeward
    else if (speed > 0) heading += random.between(-12, 12)
    heading = (heading + 360) % 360
    east += (Math.sin((heading * Math.PI) / 180) * speed) / 3600
    north += (Math.cos((heading * Math.PI) / 180) * speed) / 3600

    const data = {
      lat: round(DEPOT.lat + north / KM_PER_DEGREE.lat, 5),
      lng: round(DEPOT.lng + east / KM_PER_DEGREE.lng, 5),
      heading: Math.floor(heading),
      speedKph: round(speed, 1),
      status: secondsParked > 0 ? 'delivering' : 'driving',
    }
    yield { from: name, channel: `fleet:${name}`, message: { name: 'position', data } }
    yield { wait: random.between(900, 1100) }
  }
}

/** A probe in the cold room, whose temperature swings with the compressor. The layout is in docs/sandbox.md. */
export function* coldRoom(random: Random): Script {
  let celsius = 4
  let cooling = false

  for (let sequence = 0; ; sequence = (sequence + 1) % 2 ** 32) {
    if (celsius > 5) cooling = true
    if (celsius < 3) cooling = false
    celsius += (cooling ? -0.012 : 0.006) + random.between(-0.01, 0.01)

    const data = Buffer.alloc(12)
    data.write('CR')
    data.writeUInt8(1, 2)
    data.writeUInt8(Number(cooling), 3)
    data.writeUInt32BE(sequence, 4)
    data.writeInt16BE(Math.round(celsius * 100), 8)
    data.writeUInt16BE(Math.round(7400 - celsius * 150 + random.between(-20, 20)), 10)
    yield { from: 'probe-7', channel: 'sensors:cold-room', message: { name: 'reading', data } }
    yield { wait: random.between(320, 345) }
  }
}
