import { headers, type Msg, type MsgHdrs } from 'nats';

export const MAX_MESSAGE_BYTES = 2 ** 20;

/**
 * Older servers admit a message by its payload's size but count its whole record, and evict the oldest message when
 * the difference takes a stream past its limit, even under `discard: new`. With records and limits that are all
 * multiples of this unit, which is more than that difference, no record can straddle the limit.
 */
export const RECORD_UNIT = 256;

const CHUNK = 'Ddp-Chunk';
/** The file store's lengths, sequence number, time and checksum. */
const RECORD_FRAME = 34;
const HEADER_BYTES = `NATS/1.0\r\n${CHUNK}: last\r\n\r\n`.length;

export function headersFor(subject: string, dataBytes: number, more: boolean): MsgHdrs {
  const size = RECORD_FRAME + subject.length + HEADER_BYTES + dataBytes;
  const result = headers();
  result.set(CHUNK, (more ? 'more' : 'last') + '.'.repeat(Math.ceil(size / RECORD_UNIT) * RECORD_UNIT - size));
  return result;
}

export function isLast(message: Msg): boolean {
  try {
    return !message.headers?.get(CHUNK).startsWith('more');
  } catch {
    // Headers are parsed on first use, and anyone who may publish can send broken ones.
    return true;
  }
}
