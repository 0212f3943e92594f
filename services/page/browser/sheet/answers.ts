import type { Answer, Choice, Question } from '@ddpstar/game/question';

/** What the user has said about a sheet. */
export interface Answers {
  options: Answer;
  /** Each with its choice marked, so that it can be switched later. */
  answered: Question[];
}

export const NO_ANSWERS: Answers = { options: {}, answered: [] };

export function withChoice({ options, answered }: Answers, question: Question, choice: Choice): Answers {
  const earlier = question.choices.find(({ isChosen }) => isChosen)?.options ?? {};
  const dropped = new Set([...(choice.drops ?? []), ...Object.keys(earlier)]);
  const isKept = (name: string): boolean => !dropped.has(name);
  const stillHolds = ({ text, choices }: Question): boolean =>
    text !== question.text && choices.every((each) => !each.isChosen || Object.keys(each.options).every(isKept));
  const choices = question.choices.map((each) => ({ ...each, isChosen: each === choice }));
  return {
    options: { ...Object.fromEntries(Object.entries(options).filter(([name]) => isKept(name))), ...choice.options },
    answered: [...answered.filter(stillHolds), { text: question.text, choices }],
  };
}
