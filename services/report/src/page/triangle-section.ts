import type { Result } from '@ddpstar/protocol/result';
import { rulesInForce, totalShare } from '../shares.ts';
import { formatFor, WORDS } from '../wording.ts';
import { type Content, type Markup, markup, nameList } from './html.ts';
import { type Claim, CORNERS, type Parts, type Triangle, triangleOf } from './triangle-geometry.ts';

const WIDTH = 360;
const MARGIN = 32;
/** A pair's line sticks out, so that it shows even where it runs along a side. */
const OVERHANG = 0.04;
const LABEL_LETTERS = 12;
const DASHES = ['9 4', '2 3', '9 3 2 3'];

export function triangleSection(result: Result): Markup | false {
  const surplus = totalShare(result).gain;
  if (result.agents.length !== 3 || !result.coalitions || surplus === null) return false;
  const triangle = triangleOf(result, result.coalitions, surplus);
  const gain = result.sense === 'cost' ? 'saving' : 'gain';
  const body = triangle
    ? markup`<p class="note">Each point of the triangle is a way to share the joint ${gain} of ${formatFor(result)(surplus)}. The nearer it is to an agent's corner, the more of it that agent keeps.</p>
<figure>${drawing(result, triangle)}<figcaption>${legend(result, triangle)}</figcaption></figure>`
    : markup`<p>${rulesInForce(result).length > 0 ? 'Under these rules, working' : 'Working'} together brings no ${gain} here, so there is no triangle of ways to share one.</p>`;
  return markup`<section id="triangle"><h2>The room for agreement</h2>${body}</section>`;
}

function drawing(result: Result, { chosen, claims, core }: Triangle): Markup {
  // Where no payoffs are stable, the chosen ones may lie outside the triangle.
  const flat = ([top, , right]: Parts): number[] => [top / 2 + right, (-top * Math.sqrt(3)) / 2];
  const [xs, ys] = [0, 1].map((axis) => [...CORNERS, chosen].map((parts) => flat(parts)[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const zoom = (WIDTH - 2 * MARGIN) / Math.max(Math.max(...xs) - left, Math.max(...ys) - top);
  const height = Math.ceil(2 * MARGIN + zoom * (Math.max(...ys) - top));
  const place = (parts: Parts): number[] =>
    flat(parts).map((position, axis) => Number((MARGIN + zoom * (position - [left, top][axis])).toFixed(1)));
  const points = (shape: Parts[]): string => shape.map((parts) => place(parts).join(',')).join(' ');

  const lines = claims.filter(crosses).map(({ outsider, limit }) => {
    const ends = CORNERS.filter((corner) => corner[outsider] === 0).map((corner) =>
      corner.map((part, agent) => (agent === outsider ? limit : part ? 1 - limit + OVERHANG : -OVERHANG)),
    );
    return markup`<polyline class="claim" stroke-dasharray="${DASHES[outsider]}" points="${points(ends)}"/>`;
  });
  const labels = result.agents.map((name, agent) => {
    const [x, y] = place(CORNERS[agent]);
    const [shiftX, shiftY, anchor] = (
      [
        [0, -16, 'middle'],
        [-20, 26, 'start'],
        [20, 26, 'end'],
      ] as const
    )[agent];
    return markup`<text x="${x + shiftX}" y="${y + shiftY}" text-anchor="${anchor}">${shortened(name)}</text>`;
  });
  const [x, y] = place(chosen);
  const isPoint = core.length > 0 && new Set(core.map((parts) => points([parts]))).size === 1;
  const coreShape = isPoint
    ? markup`<circle class="core" cx="${place(core[0])[0]}" cy="${place(core[0])[1]}" r="9"/>`
    : core.length > 0 && markup`<polygon class="core" points="${points(core)}"/>`;
  return markup`<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="The ways to share among three agents, with the stable ones and the chosen one">
${coreShape}<polygon class="outline" points="${points(CORNERS)}"/>${lines}<circle class="chosen" cx="${x}" cy="${y}" r="6"/>${labels}</svg>`;
}

function legend(result: Result, { chosen, claims, core }: Triangle): Markup {
  const format = formatFor(result);
  const words = WORDS[result.sense];
  const entry = (symbol: Content, text: Content): Markup =>
    markup`<p><svg width="32" height="16" aria-hidden="true">${symbol}</svg><span>${text}</span></p>`;
  const outside =
    chosen.some((part) => part < -1e-6) && ' They lie outside the triangle: an agent would do better alone.';
  const pairs = claims.map((claim) => {
    const alone = markup`${nameList(claim.members.slice(0, 1))} and ${nameList(claim.members.slice(1))} would ${words.earn} ${format(claim.value)} on their own`;
    if (!crosses(claim))
      return entry('', markup`${alone}, which ${claim.limit < 0 ? 'beats every' : 'beats no'} point of the triangle.`);
    const line = markup`<line class="claim" stroke-dasharray="${DASHES[claim.outsider]}" x2="32" y1="8" y2="8"/>`;
    return entry(
      line,
      markup`${alone}. Past this line, towards ${nameList([result.agents[claim.outsider]])}, they would leave.`,
    );
  });
  return markup`${entry(markup`<circle class="chosen" cx="16" cy="8" r="6"/>`, markup`<b>The chosen shares.</b>${outside}`)}
${
  core.length > 0
    ? entry(
        markup`<rect class="core" x="6" y="4" width="20" height="8"/>`,
        markup`<b>Stable shares</b> (the core): no group would leave them.`,
      )
    : entry('', markup`<b>No shares are stable:</b> at every point some group would leave.`)
}${pairs}`;
}

function crosses({ limit }: Claim): boolean {
  return limit > -1e-9 && limit < 1 - 1e-9;
}

/** The legend has the whole name. */
function shortened(name: string): string {
  const letters = [...name];
  return letters.length > LABEL_LETTERS + 1 ? `${letters.slice(0, LABEL_LETTERS).join('')}…` : name;
}
