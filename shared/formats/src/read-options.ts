import type { OptionValues } from '@ddpstar/game/option-kinds';
import { OPTIONS, type OptionWith } from '@ddpstar/game/options';
import type { Question } from '@ddpstar/game/question';

export const ORDERS = OPTIONS.order.kind.choices;

/** How to read a table. Each option is needed only where the file leaves the matter open. */
export interface ReadOptions extends Pick<OptionValues<typeof OPTIONS>, OptionWith<{ group: 'game' | 'file' }>> {
  signal?: AbortSignal;
  /** Told of what was guessed or chosen, with the other ways to read it. */
  onGuess?: (guess: Question) => void;
}

export type Order = NonNullable<ReadOptions['order']>;
export type MissingRule = NonNullable<ReadOptions['missing']>;
export type DecimalMark = NonNullable<ReadOptions['decimal']>;
