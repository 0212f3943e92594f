import { describeCoalition } from '@ddpstar/game/coalition';
import type { Table } from '@ddpstar/game/game';
import type { GivenGame } from '@ddpstar/game/kinds';
import { valuesAt } from '@ddpstar/game/table-reader';
import { valueFault } from '@ddpstar/game/value-fault';
import { BASELINE_ADVICE, type Input } from '../input.ts';
import { askBaseline } from '../questions.ts';

/** A game whose float64 values stay in their file. Only the empty set and the single agents are checked here. */
export function fileGame(input: Input, agentCount: number, byteOffset: number, format: string): GivenGame {
  const agents = input.agentsByPosition(agentCount);
  const sense = input.sense();
  const table: Table = { kind: 'file', path: input.path, byteOffset };
  const masks = [0, ...agents.map((_, agent) => 1 << agent)];
  input.unit = 'value';
  valuesAt(table, masks).forEach((value, index) => {
    const fault = valueFault(masks[index], value, sense);
    if (!fault) return;
    const advice = index === 0 && Number.isFinite(value) ? `; ${BASELINE_ADVICE}` : '';
    throw input.error(
      `the value of ${describeCoalition(masks[index], agents)} ${fault}${advice}`,
      masks[index] + 1,
      advice ? askBaseline(`The empty group has the value ${value}.`) : undefined,
    );
  });
  return {
    kind: 'table',
    agents,
    sense,
    table,
    readAs: input.readAs(`${format}, ${2 ** agentCount} values in binary order`),
  };
}
