import { messageOf } from '@ddpstar/game/errors';
import { decode as unpack, Encoder } from '@msgpack/msgpack';
import * as z from 'zod/mini';

/** Raised only when a reader of the old version would misread a message. New optional fields keep it. */
export const PROTOCOL_VERSION = 1;

export class MessageError extends Error {
  override readonly name = 'MessageError';
}

export type Schema<Message> = z.ZodMiniType<Message>;

const newEncoder = (): Encoder => new Encoder({ ignoreUndefined: true });
let encoder = newEncoder();
/** An encoder keeps a buffer for the largest message that it has seen. */
const MOST_KEPT_BYTES = 2 ** 20;

/** Typed arrays travel as their little-endian bytes. */
export function encode(message: object): Uint8Array {
  const data = encoder.encode({ ...message, version: PROTOCOL_VERSION });
  if (data.length > MOST_KEPT_BYTES) encoder = newEncoder();
  return data;
}

const remembered = new WeakMap<Uint8Array, object>();

/**
 * Where these very bytes come back, as on the bus within one process, `decode` gives the message itself. So it must be
 * just what its schema would give, and never change.
 */
export function encodeAndRemember(message: object): Uint8Array {
  const data = encode(message);
  remembered.set(data, message);
  return data;
}

export function decode<Message>(schema: Schema<Message>, data: Uint8Array): Message {
  if (remembered.has(data)) return remembered.get(data) as Message;
  let message: unknown;
  try {
    // The limit stops a few bytes from claiming a huge list.
    message = unpack(data, { maxArrayLength: data.length, maxMapLength: data.length });
  } catch (error) {
    throw new MessageError(`it is not MessagePack: ${messageOf(error)}`);
  }
  const version = (message as { version?: unknown } | null)?.version;
  if (version !== PROTOCOL_VERSION) {
    const found = typeof version === 'number' ? `protocol version ${version}` : 'no protocol version';
    throw new MessageError(`it has ${found}, and this ddpstar reads version ${PROTOCOL_VERSION}`);
  }
  const parsed = z.safeParse(schema, message);
  if (parsed.success) return parsed.data;
  throw new MessageError(`its field ${parsed.error.issues[0].path.join('.')} is missing or out of range`);
}

/** Runs a message's handler. A malformed message goes to `drop`, so that it never stops a service. */
export function dropMalformed(handle: () => void, drop: (reason: string) => void = () => undefined): void {
  try {
    handle();
  } catch (error) {
    if (!(error instanceof MessageError)) throw error;
    drop(error.message);
  }
}

export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array);
export const count = z.int().check(z.nonnegative());
/** Unlike `z.number()`, this takes infinities and NaN. */
export const float = z.custom<number>((value) => typeof value === 'number');

/** Copies, since received bytes may be misaligned. */
function packed<View>(View: { new (buffer: ArrayBuffer): View; BYTES_PER_ELEMENT: number }): Schema<View> {
  return z.pipe(
    bytes.check(z.refine((data) => data.length % View.BYTES_PER_ELEMENT === 0)),
    z.transform((data) => new View(new Uint8Array(data).buffer)),
  );
}

export const floats = packed<Float64Array>(Float64Array);
export const masks = packed<Uint32Array>(Uint32Array);
export const ints = packed<Int32Array>(Int32Array);
