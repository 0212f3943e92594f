// What is the same for every caller, and needs no token.
import { readFile } from 'node:fs/promises';
import { pageFiles } from '@ddpstar/page/files';
import { describeApi } from '../api/openapi.ts';
import { refusal } from '../refusal.ts';
import { asDownload, type Handler } from './call.ts';

export function pageRoutes(): {
  operations: Record<'listExamples' | 'getExample' | 'describe', Handler>;
  files: { route: string; contentType: string; handler: Handler }[];
} {
  const { files, examples } = pageFiles();
  let description: string | undefined;
  return {
    files: files.map(({ path, ...file }) => ({ ...file, handler: () => readFile(path) })),
    operations: {
      listExamples: () => examples.map((example) => ({ ...example, path: undefined })),
      getExample({ request, reply }) {
        const example = examples.find(({ name }) => name === request.params.name);
        if (!example) throw refusal(404, `the examples are ${examples.map(({ name }) => name).join(', ')}`);
        asDownload(reply, example.fileName);
        return readFile(example.path);
      },
      describe: () => (description ??= JSON.stringify(describeApi())),
    },
  };
}
