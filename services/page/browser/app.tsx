import type { Answer } from '@ddpstar/game/question';
import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { api, onTokenNeeded, type Problem, problemOf } from './api.ts';
import { JobView } from './job/job-view.tsx';
import { ProblemNote } from './parts/problem-note.tsx';
import { splitOptions } from './rules.ts';
import { Start } from './start.tsx';
import { recall, recallFile, remember, rememberFile } from './storage.ts';
import { TokenForm, type TokenRequest } from './token-form.tsx';
import { type Run, Workspace } from './workspace.tsx';

/** The job is in the address, so that a reload or a bookmark finds it again. */
function runInAddress(): Run | undefined {
  const id = new URLSearchParams(location.hash.slice(1)).get('job');
  const kept = recall<Run>('run');
  return id === null ? undefined : kept?.id === id ? kept : { id };
}

export function App(): JSX.Element {
  const [run, setRun] = useState(runInAddress);
  // A job from a link is not of the sheet that this tab holds.
  const [sheet, setSheet] = useState(() => ({ file: run && !run.options ? undefined : recallFile(), turn: 0 }));
  const [tokenRequest, setTokenRequest] = useState<TokenRequest>();
  const [problem, setProblem] = useState<Problem>();
  const [isDragging, setDragging] = useState(false);
  const { file, turn } = sheet;

  useLayoutEffect(() => {
    onTokenNeeded((wasRefused) => new Promise((give) => setTokenRequest({ wasRefused, give })));
    api.checkToken().catch((error: unknown) => setProblem(problemOf(error)));
    addEventListener('hashchange', () => location.reload());
  }, []);

  function changeRun(next?: Run): void {
    if (run?.options) api.abandon(run.id);
    remember('run', next);
    history.replaceState(null, '', next ? `#job=${next.id}` : location.pathname);
    setRun(next);
  }

  async function open(given?: File, options?: Answer): Promise<void> {
    try {
      // A copy, since a browser refuses to send a file that was saved again after it was chosen.
      const content = given && new Uint8Array(await given.arrayBuffer());
      const { answers, rules } = splitOptions(options ?? {});
      remember('answers', [{ options: answers, answered: [] }]);
      // A sheet that was corrected and is given again keeps its rules.
      if (given && (options || given.name !== recall('rulesOf'))) {
        remember('rules', rules);
        remember('rulesOf', options ? undefined : given.name);
      }
      rememberFile(given?.name, content);
      changeRun();
      setProblem(undefined);
      setSheet({ file: given && content && new File([content], given.name), turn: turn + 1 });
    } catch {
      setProblem({ errorKind: 'input', error: 'That could not be opened. Is it a folder?' });
    }
  }

  useLayoutEffect(() => {
    const life = new AbortController();
    const onFiles = (type: 'dragover' | 'dragleave' | 'drop', act: (event: DragEvent) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        setDragging(type === 'dragover');
        act(event);
      };
      addEventListener(type, listener, life);
    };
    onFiles('dragover', () => undefined);
    onFiles('dragleave', () => undefined);
    onFiles('drop', ({ dataTransfer }) => void open(dataTransfer?.files[0]));
    return () => life.abort();
  });

  return (
    <div class={isDragging ? 'app dragging' : 'app'}>
      <header class="top">
        <span class="brand">
          <img src="icon.svg" alt="" width="28" height="28" /> ddpstar
        </span>
        {(file ?? run) && !tokenRequest && <button onClick={() => void open()}>New sheet</button>}
      </header>
      <main>
        {tokenRequest && <TokenForm {...tokenRequest} onGiven={() => setTokenRequest(undefined)} />}
        <div hidden={tokenRequest !== undefined}>
          {problem && <ProblemNote problem={problem} />}
          {file ? (
            <Workspace key={turn} file={file} run={run} onRun={changeRun} onProblem={setProblem} />
          ) : run ? (
            <>
              <h1 class="unseen">Your groups</h1>
              <JobView key={run.id} run={run} />
              <p class="hint">To change the rules, choose “New sheet” and give the sheet again.</p>
            </>
          ) : (
            <Start key={turn} takesFocus={turn > 0} onOpen={open} onProblem={setProblem} />
          )}
        </div>
      </main>
    </div>
  );
}
