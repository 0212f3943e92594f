import { InputError } from './errors.ts';

/** A game that says "cost" in the wrong field would be maximised, and nothing in the answer would look wrong. */
export function checkSenseIsMeant(game: object, place: string): void {
  if ((game as { sense?: unknown }).sense !== undefined) return;
  const slip = Object.entries(game).find(([field, value]) => value === 'cost' || (field === 'cost' && value === true));
  if (!slip) return;
  throw new InputError(
    `${place}: the field ${JSON.stringify(slip[0])} has no effect; set "sense" to "cost" or "profit"`,
  );
}
