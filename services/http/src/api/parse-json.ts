import { InputError, messageOf } from '@ddpstar/game/errors';

/** The densest game is `{"members":[1],"value":1},` over and over. Rows of pairs and rules come on top. */
const MOST_CONTAINERS = { perCharacter: 1 / 12, besides: 100_000 };

export function parseJson(text: string, what: string): unknown {
  // Nothing can interrupt JSON.parse, and a text of `{},` takes over thirty times its size in memory.
  if (countContainers(text) > MOST_CONTAINERS.besides + MOST_CONTAINERS.perCharacter * text.length)
    throw new InputError(`${what} has more lists and objects than any game of its size`);
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new InputError(`${what} is not JSON: ${messageOf(error)}`);
  }
}

function countContainers(text: string): number {
  let count = 0;
  let isInString = false;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character === '\\') index++;
    else if (character === '"') isInString = !isInString;
    else if (!isInString && (character === '{' || character === '[')) count++;
  }
  return count;
}
