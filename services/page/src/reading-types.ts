// What the server tells the page. The browser imports this too.
import type { Preview } from '@ddpstar/formats/preview-rows';
import type { Sense } from '@ddpstar/game/game';
import type { Answer, Question } from '@ddpstar/game/question';

export interface Example {
  name: string;
  title: string;
  about: string;
  fileName: string;
  options: Answer;
}

export interface Reading {
  kind: 'coalitions' | 'pairs' | 'wishes' | 'network' | 'vote';
  sense: Sense;
  agents: string[];
  /** The file's format and columns. */
  sentence: string;
  /** Whatever else was detected or assumed. */
  remarks: string[];
  /** The coalitions that can form, the pairs that have a weight, the wishes, or the voters. */
  count?: number;
  /** For each agent, those whom it wishes for, by their places in `agents`. */
  wishes?: number[][];
  /** What was guessed or answered, and can be switched. */
  choices: Question[];
  preview?: Preview;
}

export interface ReadingQuestion extends Question {
  preview?: Preview;
  /** The sheets of a workbook, where the fault may be that the wrong one was read. */
  sheets?: Question;
  /** Set where the file more likely needs mending than any of the choices. */
  isLastResort?: boolean;
}
