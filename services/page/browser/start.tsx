import type { Answer } from '@ddpstar/game/question';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Example } from '../src/reading-types.ts';
import { api, type Problem, problemOf } from './api.ts';
import { useLoaded } from './hooks.ts';

interface Props {
  takesFocus: boolean;
  onOpen: (file: File, options?: Answer) => Promise<void>;
  onProblem: (problem: Problem) => void;
}

export function Start({ takesFocus, onOpen, onProblem }: Props): JSX.Element {
  const { value: examples = [] } = useLoaded(api.examples, []);
  const heading = useRef<HTMLHeadingElement>(null);
  const chooser = useRef<HTMLInputElement>(null);
  const cells = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => void (takesFocus && heading.current?.focus()), []);

  const openCells = (event: Event): void => {
    event.preventDefault();
    void onOpen(new File([cells.current?.value ?? ''], 'Pasted cells'));
  };
  const openExample = (example: Example): void =>
    void api.exampleFile(example).then(
      (file) => onOpen(file, example.options),
      (error: unknown) => onProblem(problemOf(error)),
    );

  return (
    <>
      <div class="hero">
        <h1 ref={heading} tabIndex={-1}>
          Find the best groups, and fair shares
        </h1>
        <p>
          Give a sheet of wishes, of pairs, or of what each group would earn or cost. You get the best way to form
          groups, proven, and what each member should get or pay.
        </p>
      </div>
      <div class="ways">
        <section class="card drop">
          <h2>Drop a sheet here</h2>
          <p class="hint">Excel, OpenDocument, CSV, JSON or NumPy</p>
          <button class="primary" onClick={() => chooser.current?.click()}>
            Choose a file
          </button>
          <input
            ref={chooser}
            type="file"
            hidden
            onChange={({ currentTarget: { files } }) => files?.[0] && void onOpen(files[0])}
          />
        </section>
        <form class="card paste" onSubmit={openCells}>
          <h2>
            <label for="cells">Or paste cells from a spreadsheet</label>
          </h2>
          <textarea
            ref={cells}
            id="cells"
            rows={4}
            required
            spellcheck={false}
            placeholder={'pupil\twish 1\twish 2\nAsh\tBirch\tCedar\nBirch\tAsh\tElm'}
          />
          <button>Use these cells</button>
        </form>
      </div>
      <h2 class="over">Or try an example</h2>
      <div class="examples">
        {examples.map((example) => (
          <button key={example.name} class="choice" onClick={() => openExample(example)}>
            <b>{example.title}</b> <span>{example.about}</span>
          </button>
        ))}
      </div>
    </>
  );
}
