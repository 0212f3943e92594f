// Solves a small game of each kind with the bundled command, and keeps the bytecode of all that ran.
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from './run.js';

const folder = mkdtempSync(join(tmpdir(), 'ddpstar-rehearsal-'));
const [table, small, sheet, links] = ['table.f64', 'small.csv', 'sheet.csv', 'links.csv'].map((name) =>
  join(folder, name),
);
const ring = (row) => Array.from({ length: 41 }, (_, at) => row(`a${at}`, `a${(at + 1) % 41}`)).join('\n');
writeFileSync(small, 'coalition,cost\nA,4\nB,4\nC,4\n"A,B",5\n"A,C",5\n"B,C",5\n"A,B,C",10\n');
writeFileSync(sheet, `coalition,value\n${ring((one, next) => `${one},1\n"${one},${next}",3`)}\n`);
writeFileSync(links, `from,to,weight\n${ring((one, next) => `${one},${next},${one.length - 2.5}`)}\n`);

const commands = [
  ['generate', 'agent-normal', '21', '--out', table],
  ['solve', table, '--json'],
  ['solve', small],
  ['solve', sheet, '--missing', 'forbidden'],
  ['solve', links, '--pairs'],
];

const { saveBytecode } = createRequire(import.meta.url)('../dist/load-script.cjs');
try {
  await saveBytecode(join(root, 'dist', 'command.cjs'), async (load) => {
    for (const command of commands) {
      process.argv = [process.execPath, 'ddpstar', ...command];
      load();
      await once(process, 'beforeExit');
      if (process.exitCode) throw new Error(`ddpstar ${command.join(' ')} failed`);
    }
  });
} finally {
  rmSync(folder, { recursive: true });
}
