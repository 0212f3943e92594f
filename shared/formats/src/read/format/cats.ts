import { MAX_AGENTS } from '@ddpstar/game/coalition';
import { gameOfList, type GivenGame, tableOf } from '@ddpstar/game/kinds';
import { checkListedAgentCount, checkListLength, MAX_MAGNITUDE } from '@ddpstar/game/limits';
import type { Peeked } from '../stream/bytes.ts';
import { type Input, quote } from '../input.ts';
import { askSense } from '../questions.ts';
import { linesChecked } from '../stream/lines.ts';
import { NumberedList } from './numbered-list.ts';

/** An auction from the Combinatorial Auction Test Suite: each good is an agent, and a bundle is worth its highest bid. */
export async function readCats(input: Input, text: Peeked<string>): Promise<GivenGame> {
  if (input.options.cost)
    throw input.error(
      'bids in a CATS auction are gains, so --cost does not apply',
      undefined,
      askSense('Bids in an auction are gains.', undefined, ['profit']),
    );
  const stated = new Map<string, number>();
  const goodCount = (): number => (stated.get('goods') ?? 0) + (stated.get('dummy') ?? 0);
  const bids = new NumberedList(input, 'profit');
  let bidCount = 0;
  let hasNegativeBid = false;
  let line = 0;

  function checkCounts(): void {
    checkListedAgentCount(goodCount(), `${input.name}, with its dummy goods`);
    checkListLength(stated.get('bids') ?? 0, 0, input.name);
  }

  for await (const piece of linesChecked(input, text.chunks)) {
    for (const raw of piece.slice(0, -1).split('\n')) {
      line++;
      const content = raw.replace(/%.*/, '').trim();
      if (content === '') continue;
      const [, name, count] = /^(goods|bids|dummy)\s+(\d+)$/.exec(content.toLowerCase()) ?? [];
      if (name && bidCount === 0 && !stated.has(name)) {
        stated.set(name, Number(count));
        continue;
      }
      if (bidCount++ === 0 && stated.has('goods')) checkCounts();
      const { bundle, price } = bidIn(input, content, line, goodCount());
      bids.add(bundle, bundle.length, price, line);
      hasNegativeBid ||= price < 0;
    }
  }
  checkCounts();
  if (bidCount !== (stated.get('bids') ?? bidCount)) {
    const cause = bidCount < (stated.get('bids') ?? 0) ? '; it is cut off' : '';
    throw input.error(`the file announces ${stated.get('bids')} bids and ends after ${bidCount}${cause}`, line);
  }

  const goods = Array.from({ length: goodCount() }, (_, good) => String(good));
  const layout = `CATS auction, ${bidCount} bids on ${stated.get('goods')} goods and ${stated.get('dummy') ?? 0} dummy goods`;
  const hasTable = goods.length <= MAX_AGENTS;
  // A bundle that nobody bids for is worth what its goods are worth unsold, so only those need listing.
  if (!hasTable || !hasNegativeBid) goods.forEach((_, good) => bids.add([good], 1, 0));
  if (!hasTable) return { kind: 'listed', ...(await bids.finish(goods, layout)) };
  // A result states the value of all goods together.
  if (!hasNegativeBid) bids.add([...goods.keys()], goods.length, 0);
  const list = { ...(await bids.finish(goods, layout)), zeroUpTo: input.options.maxSize ?? goods.length };
  return hasNegativeBid ? { kind: 'table', ...(await tableOf(list, input.pacer)) } : gameOfList(list, input.pacer);
}

function bidIn(input: Input, text: string, line: number, goodCount: number): { bundle: number[]; price: number } {
  if (!text.endsWith('#')) throw input.error('this is not a bid, which ends in #; the file may be cut off', line);
  const [id, priceText = '', ...goods] = text.slice(0, -1).trim().split(/\s+/);
  if (!/^\d+$/.test(id) || goods.length === 0) throw input.error('a bid is a number, a price, its goods and #', line);
  const price = /^[-+.\de]+$/i.test(priceText) ? Number(priceText) : NaN;
  if (!(Math.abs(price) <= MAX_MAGNITUDE)) throw input.error(`the price ${quote(priceText)} is not a number`, line);
  const stranger = goods.find((good) => !/^\d+$/.test(good) || Number(good) >= goodCount);
  if (stranger !== undefined) throw input.error(`${quote(stranger)} is not a good from 0 to ${goodCount - 1}`, line);
  return { bundle: [...new Set(goods.map(Number))], price };
}
