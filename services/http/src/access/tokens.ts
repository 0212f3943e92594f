import { createHash, timingSafeEqual } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { InputError } from '@ddpstar/game/errors';

/** Gives the name that a token belongs to. */
export type Tokens = (token: string) => string | undefined;

const MOST_NAME_LENGTH = 100;

const digestOf = (token: string): Buffer => createHash('sha256').update(token).digest();

/** A name may have several tokens. No error repeats a line, or the path: a token may stand in the place of either. */
export function readTokens(path: string): Tokens {
  const known = linesOf(path).flatMap((text, index) => {
    if (/^(#|$)/.test(text) || /^name\s*,\s*token$/i.test(text)) return [];
    const line = index + 1;
    const [name, token, ...more] = text.split(',').map((field) => field.trim());
    if (!name || !token || more.length > 0) throw fault(line, 'write a name, a comma and a token');
    if (name.length > MOST_NAME_LENGTH) throw fault(line, `a name has at most ${MOST_NAME_LENGTH} characters`);
    if (!/^[!#-~]+$/.test(token)) throw fault(line, 'a token is made of ASCII characters, without spaces or quotes');
    return { line, name, digest: digestOf(token) };
  });
  if (known.length === 0) throw new InputError('the file of --tokens has no tokens: write one name,token to a line');
  for (const { line, digest } of known) {
    const first = known.find((other) => other.digest.equals(digest))?.line;
    if (first !== line) throw fault(line, `line ${first} has the same token, and each needs its own`);
  }
  return (token) => {
    const digest = digestOf(token);
    // All are compared, so that the time tells nothing of which matched or how nearly.
    return known.filter((entry) => timingSafeEqual(entry.digest, digest))[0]?.name;
  };
}

function linesOf(path: string): string[] {
  try {
    return readFileSync(path, 'utf8')
      .split(/\r\n?|\n/)
      .map((line) => line.trim());
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InputError(`the file of --tokens cannot be read (${code}): give the path of a file of name,token lines`);
  }
}

function fault(line: number, advice: string): InputError {
  return new InputError(`the file of --tokens, line ${line}: ${advice}`);
}
