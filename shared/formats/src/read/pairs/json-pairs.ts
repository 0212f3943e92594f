import { checkAgentNames } from '@ddpstar/game/limits';
import { checkPairAgentCount } from '@ddpstar/game/pair-game';
import { type Cell, textOf, unboxed } from '../cells/cells.ts';
import type { RowSink } from '../format/csv.ts';
import { parseJson } from '../format/json.ts';
import type { Sink } from '../format/json-parser.ts';
import { type Declared, type Input, quote } from '../input.ts';
import { MAX_COLUMNS } from '../read-limits.ts';
import type { Peeked } from '../stream/bytes.ts';
import { isNumbering, nameIn } from './pair-cells.ts';

const TABLE_KEY = /^(pairs|matrix|weights|costs|edges|links|wishes)$/i;
const AGENT_KEY = /^(agents|players|names|nodes)$/i;

interface Field {
  key: string;
  value: Cell;
  line: number;
}

/** Brings JSON's ways of holding a table into rows. */
export async function readPairJson(input: Input, text: Peeked<string>, table: RowSink): Promise<Declared | undefined> {
  const fields: Field[] = [];
  let streamed: string | undefined;
  const document: Sink = {
    keepsAll: true,
    add(value, line, key = '') {
      if (fields.push({ key, value, line }) > MAX_COLUMNS)
        checkPairAgentCount(fields.length, input.place(line), 'at least ');
    },
    open(isArray, key = '') {
      if (!isArray || streamed !== undefined || !TABLE_KEY.test(key)) return undefined;
      streamed = key;
      return new Entries(input, table);
    },
  };
  await parseJson(input, text, (isObject) => (isObject ? document : new Entries(input, table)));
  const wrapped = fields.find(
    ({ key, value }) => TABLE_KEY.test(key) && value instanceof Map && !isNumbering([...value.keys()]),
  );
  const key = streamed ?? wrapped?.key;
  if (streamed === undefined) addObject(input, table, wrapped ? fieldsOf(wrapped) : fields);
  return key === undefined ? undefined : declaredIn(input, fields, key);
}

function fieldsOf({ value, line }: Field): Field[] {
  return Array.from(value as Map<string, Cell>, ([key, inner]) => ({ key, value: inner, line }));
}

/** An array of rows, or of records, whose keys become the header. */
class Entries implements Sink {
  private keys?: string[];

  constructor(
    private readonly input: Input,
    private readonly table: RowSink,
  ) {}

  add(entry: Cell, line: number): void {
    if (Array.isArray(entry))
      return this.table.add(entry.length === 2 && Array.isArray(entry[1]) ? entry.flat() : entry, line);
    if (!(entry instanceof Map)) throw this.input.error(`there is ${quote(textOf(entry))} where a row is due`, line);
    if (!this.keys) {
      // NetworkX puts an edge's data before its ends.
      const isEnd = (key: string): number => Number(/^(source|target|from|to)$/i.test(key));
      this.keys = [...entry.keys()].sort((one, other) => isEnd(other) - isEnd(one));
      this.input.startsWithHeader = true;
      this.table.add(this.keys, line);
    }
    const { keys } = this;
    const added = [...entry.keys()].find((key) => !keys.includes(key));
    if (added !== undefined)
      throw this.input.error(`the first record lacks ${quote(added)}; give it that key too`, line);
    this.table.add(
      keys.map((key) => entry.get(key) ?? ''),
      line,
    );
  }
}

/** A data frame, or an entry for each agent: its wishes, or its weights by the other's name. */
function addObject(input: Input, table: RowSink, fields: readonly Field[]): void {
  if (fields.length === 0) return;
  const [{ line }] = fields;
  const [columns, index, data] = ['columns', 'index', 'data'].map(
    (name) => fields.find(({ key }) => key === name)?.value,
  );
  if (Array.isArray(data)) {
    const entries = new Entries(input, table);
    const labels = Array.isArray(index) ? index : undefined;
    if (Array.isArray(columns)) table.add(labels ? ['', ...columns] : columns, line);
    return data.forEach((row, at) => entries.add(labels && Array.isArray(row) ? [labels[at], ...row] : row, line));
  }

  const keys = new Set(fields.map(({ key }) => key));
  const values = fields.map(({ value }) =>
    value instanceof Map ? [...value.values()] : Array.isArray(value) ? value : [value],
  );
  const innerKeys = fields.map(({ value }) => (value instanceof Map ? [...value.keys()] : undefined));
  const isEven = values.every(({ length }) => length === values[0].length);
  const namesKeys = innerKeys.some((inner, at) => (inner ?? values[at]).some((name) => keys.has(nameIn(name))));
  if (isEven && !namesKeys && innerKeys.every((inner) => !inner || /^\d+$/.test(inner[0]))) {
    table.add([...keys], line);
    return values[0].forEach((_, row) =>
      table.add(
        values.map((column) => column[row]),
        line,
      ),
    );
  }
  const isWeighted = innerKeys.some(Boolean);
  table.add(isWeighted ? ['source', 'target', 'weight'] : ['agent', 'wishes'], line);
  fields.forEach(({ key, line }, at) => {
    if (!isWeighted) table.add([key, values[at]], line);
    else if (values[at].length === 0) table.add([key], line);
    innerKeys[at]?.forEach((other, place) => {
      const weight = values[at][place];
      table.add([key, other, weight instanceof Map ? (weight.get('weight') ?? 1) : weight], line);
    });
  });
}

function declaredIn(input: Input, fields: readonly Field[], tableKey: string): Declared {
  const stated = fields.find(({ key }) => /^sense$/i.test(key));
  const sense = stated ? textOf(unboxed(stated.value)).toLowerCase() : /^costs$/i.test(tableKey) ? 'cost' : undefined;
  if (sense !== undefined && sense !== 'profit' && sense !== 'cost')
    throw input.error('"sense" must be profit or cost', stated?.line);
  const named = fields.find(({ key }) => AGENT_KEY.test(key));
  if (!named || !Array.isArray(named.value)) return { sense };
  const agents = named.value.map((agent) =>
    nameIn(agent instanceof Map ? (agent.get('id') ?? agent.get('name')) : agent),
  );
  checkAgentNames(agents, input.place(named.line), checkPairAgentCount);
  return { sense, agents };
}
