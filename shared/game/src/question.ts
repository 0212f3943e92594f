// What a message says with flags, as data, for those who answer with a click.
import type { OptionValues } from './option-kinds.ts';
import type { OptionName, OPTIONS } from './options.ts';

export type Answer = OptionValues<typeof OPTIONS>;

export interface Choice {
  label: string;
  /** What it would mean, or an example from the file. */
  detail?: string;
  /** To be merged into the options that were given. */
  options: Answer;
  /** Options that no longer apply then, and must be taken out first. */
  drops?: readonly OptionName[];
  /** Marks how the file is read now, where the question is only an offer to read it otherwise. */
  isChosen?: boolean;
}

/** Its texts name no flag and no option. */
export interface Question {
  text: string;
  /** What was found in the file. */
  detail?: string;
  choices: Choice[];
}
