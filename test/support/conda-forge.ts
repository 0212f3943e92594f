import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Installs the packages once, and gives the folder of their programs. */
export function fromCondaForge(name: string, packages: string[]) {
  const prefix = fileURLToPath(new URL(`../../node_modules/.cache/conda-forge-${name}`, import.meta.url));
  const stamp = join(
    prefix,
    createHash('sha256')
      .update([prefix, ...packages].join())
      .digest('hex'),
  );
  if (!existsSync(stamp)) {
    console.error(`Installing ${packages.join(', ')} from conda-forge...`);
    rmSync(prefix, { recursive: true, force: true });
    const args = ['create', '--yes', '--quiet', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
    const { error, status } = spawnSync('micromamba', [...args, ...packages], { stdio: 'inherit' });
    if (error) throw new Error(`This check needs micromamba on the PATH (${error.message}).`);
    if (status !== 0) throw new Error('micromamba could not install the programs.');
    writeFileSync(stamp, '');
  }
  return join(prefix, 'bin');
}
