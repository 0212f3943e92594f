import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

export const SERVER_FILE = process.platform === 'win32' ? 'nats-server.exe' : 'nats-server';

/** Debian installs it in /usr/sbin, which is not on an ordinary user's PATH. */
const USUAL_FOLDERS = ['/usr/sbin', '/usr/local/sbin', '/usr/local/bin', '/opt/homebrew/bin'];

export function findNatsServer(
  folders = [...(process.env.PATH ?? '').split(delimiter), ...USUAL_FOLDERS],
): string | undefined {
  return folders
    .filter(Boolean)
    .map((folder) => join(folder, SERVER_FILE))
    .find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
