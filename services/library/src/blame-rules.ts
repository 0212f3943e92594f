// An engine sees only what the rules have left of a game. The client has all of it, so it can tell which rules matter.
import { narrowed } from '@ddpstar/game/check-rules';
import { membersOf } from '@ddpstar/game/coalition';
import { columnsOf, type Coalition, type Columns } from '@ddpstar/game/columns';
import { InfeasibleError } from '@ddpstar/game/errors';
import type { TableGame } from '@ddpstar/game/game';
import { describeRules } from '@ddpstar/game/rule-text';
import { combineRules, listRules, permittedColumns, type StatedRules } from '@ddpstar/game/rules';
import { openTable } from '@ddpstar/game/table-reader';
import { groupCountOf } from '@ddpstar/solver/listed/group-count';
import { provenObstacle } from '@ddpstar/solver/listed/no-structure';
import { agentsOf, type OpenGame } from './open-game.ts';

/** Members looked at, for one choice of rules and for all: about a second. */
const WORK = { each: 1e6, all: 5e7 };
const MOST_FROM_TABLE = { agentsOnDisk: 20, coalitions: 100_000 };

/** The same failure, with as few rules as are quickly shown to be enough for it. */
export function blameRules(error: InfeasibleError, game: OpenGame, stated: StatedRules): InfeasibleError {
  const known = agentsOf(game);
  // Only the replicas know an installed function's agents, and they have checked these names.
  const agents = known ?? [...new Set([...(stated.together ?? []), ...(stated.apart ?? [])].flat())];
  const isIdle = (stated.maxSize ?? 0) >= (known?.length ?? Infinity);
  const all = listRules(isIdle ? { ...stated, maxSize: null } : stated, agents);
  if (all.length === 0) return error;
  // What is too large was never read, so the game cannot be tried without that rule.
  const fixed = all.filter(({ name }) => name === 'maxSize');
  const others = all.filter(({ name }) => name !== 'maxSize');

  const columns = others.length > 0 ? coalitionsOf(game) : undefined;
  const budget = { work: columns ? WORK.all : 0 };
  let reason = error.message;
  const needed = narrowed(others, budget, (some) => {
    const whole = columns as Columns;
    const agentCount = agents.length;
    const rules = combineRules([...fixed, ...some], agentCount);
    const groups = groupCountOf(rules, agentCount);
    const share = { work: WORK.each };
    const found = provenObstacle(
      { agentCount, columns: permittedColumns(whole, rules, agentCount), groups },
      agents,
      share,
    );
    budget.work -= WORK.each - share.work + 3 * whole.members.length + 20 * (agentCount + some.length);
    reason = found ?? reason;
    return found !== undefined;
  });
  const involved = [...fixed, ...needed];
  if (involved.length === 0) return new InfeasibleError(`${reason}. That is so even without the rules`);
  const [rules, them] = involved.length > 1 ? ['rules', 'one of the rules'] : ['rule', 'the rule'];
  // Those whom only a rule shuts out are not to be sent away.
  const advised = reason.replace(/leave (it|them) out of the game$/, `change ${them}`);
  return new InfeasibleError(`${advised}. The ${rules} involved: ${describeRules(involved, agents)}`);
}

function coalitionsOf(game: OpenGame): Columns | undefined {
  if (game.kind === 'listed') return game.columns;
  if (game.kind !== 'table') return undefined;
  if (game.table.kind === 'file' && game.agents.length > MOST_FROM_TABLE.agentsOnDisk) return undefined;
  const values = game.table.kind === 'memory' ? new Float64Array(game.table.buffer) : read(game);
  const coalitions: Coalition[] = [];
  for (let mask = 1; mask < values.length; mask++) {
    if (!Number.isFinite(values[mask])) continue;
    if (coalitions.push({ members: membersOf(mask), value: 0 }) > MOST_FROM_TABLE.coalitions) return undefined;
  }
  return columnsOf(coalitions);
}

/** Unchecked, since what the rules forbid need have no value. */
function read({ agents, table }: TableGame): Float64Array {
  const values = new Float64Array(2 ** agents.length);
  const reader = openTable(table);
  try {
    reader.read(0, values);
    return values;
  } finally {
    reader.close();
  }
}
