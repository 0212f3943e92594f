import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { api, type Job, type Problem, problemOf } from '../api.ts';
import { ProblemNote } from '../parts/problem-note.tsx';

const FILES = { CSV: 'result.csv', JSON: 'result.json', Report: 'report.html' };
/** A browser may read the blob only some time after the click. */
const KEEP_MILLISECONDS = 60_000;

/** Through `fetch`, since a link could not carry the token. */
export function Downloads({ job }: { job: Job }): JSX.Element {
  const [problem, setProblem] = useState<Problem>();
  async function save(file: string): Promise<void> {
    const href = URL.createObjectURL(await api.download(job.id, file));
    const download = `${job.title.replace(/\.\w+(\.gz)?$/, '')}-${file}`;
    Object.assign(document.createElement('a'), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEEP_MILLISECONDS);
    setProblem(undefined);
  }
  return (
    <div class="downloads">
      <span aria-hidden="true">Download</span>
      {Object.entries(FILES).map(([label, file]) => (
        <button
          key={file}
          aria-label={`Download ${label}`}
          onClick={() => void save(file).catch((error: unknown) => setProblem(problemOf(error)))}
        >
          {label}
        </button>
      ))}
      {problem && <ProblemNote problem={problem} />}
    </div>
  );
}
