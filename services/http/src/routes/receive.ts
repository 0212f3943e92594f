// Bodies go to the disk as they arrive, and are parsed elsewhere.
import { writeFile } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { formatBytes, printable } from '@ddpstar/game/text';
import { messageOf } from '@ddpstar/game/errors';
import type { Multipart } from '@fastify/multipart';
import type { FastifyRequest } from 'fastify';
import { fileIn, type Folder } from '../folder.ts';
import { Refusal, refusal } from '../refusal.ts';

/** For the options of an upload, and for a question. */
const MOST_FIELD_BYTES = 2 ** 20;
const FORM = 'the form must have a file in the field "file", and may have JSON in the field "options"';

function isJson({ headers }: FastifyRequest): boolean {
  return /^application\/json\s*(;|$)/i.test(headers['content-type'] ?? '');
}

export async function receiveJsonText(request: FastifyRequest): Promise<string> {
  if (!isJson(request)) throw refusal(415, 'send JSON, with "Content-Type: application/json"');
  return textOf(request.raw, 'the body');
}

/** Fills the folder with a JSON body, or with a form's file and options. */
export async function receiveGame(request: FastifyRequest, folder: Folder, mostBytes: number): Promise<void> {
  const tooLarge = refusal(413, `the upload is past this server's limit of ${formatBytes(mostBytes)} (--max-upload)`);
  const isForm = request.isMultipart();
  if (!isForm && !isJson(request))
    throw refusal(415, 'send JSON with "Content-Type: application/json", or a file in a multipart form');
  if (Number(request.headers['content-length']) > mostBytes + (isForm ? 2 * MOST_FIELD_BYTES : 0)) throw tooLarge;
  const save = (stream: Readable, path: string): Promise<void> => writeFile(path, within(stream, mostBytes, tooLarge));
  if (!isForm) return save(request.raw, fileIn(folder, 'request'));

  let options: string | undefined;
  for await (const part of partsOf(request)) {
    if (part.fieldname === 'options' && options === undefined) options = await optionsIn(part);
    else if (part.fieldname === 'file' && part.type === 'file' && folder.fileName === undefined) {
      folder.fileName = nameOf(part.filename);
      await save(part.file, fileIn(folder, 'game'));
    } else throw refusal(400, FORM);
  }
  if (folder.fileName === undefined) throw refusal(400, FORM);
  await writeFile(fileIn(folder, 'request'), options?.trim() || '{}');
}

async function* partsOf(request: FastifyRequest): AsyncGenerator<Multipart> {
  try {
    yield* request.parts({ limits: { fileSize: Infinity, fieldSize: MOST_FIELD_BYTES, parts: 3 } });
  } catch (error) {
    throw refusal(400, `the form cannot be read: ${messageOf(error)}`);
  }
}

async function optionsIn(part: Multipart): Promise<string> {
  if (part.type === 'file') return textOf(part.file, 'the field "options"');
  if (part.valueTruncated) throw tooLongField('the field "options"');
  // A field that says that it is JSON comes parsed.
  return typeof part.value === 'string' ? part.value : JSON.stringify(part.value);
}

/** For titles and messages. It is never part of a path. */
function nameOf(fileName = ''): string {
  return printable(fileName.replace(/^.*[/\\]/s, '')).slice(-200) || 'the upload';
}

function tooLongField(what: string): Refusal {
  return refusal(413, `${what} is past the limit of ${formatBytes(MOST_FIELD_BYTES)}`);
}

async function textOf(stream: Readable, what: string): Promise<string> {
  const chunks: Buffer[] = [];
  for await (const chunk of within(stream, MOST_FIELD_BYTES, tooLongField(what))) chunks.push(chunk);
  return Buffer.concat(chunks).toString();
}

/** Leaves the stream open, since a refusal must still be sent on its connection. */
async function* within(stream: Readable, mostBytes: number, tooLarge: Refusal): AsyncGenerator<Buffer> {
  let bytes = 0;
  try {
    for await (const chunk of stream.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((bytes += chunk.length) > mostBytes) throw tooLarge;
      yield chunk;
    }
  } catch (error) {
    throw error instanceof Refusal ? error : refusal(400, `the body broke off: ${messageOf(error)}`);
  }
}
