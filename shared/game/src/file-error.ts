import { InputError } from './errors.ts';

const causes: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
  ELOOP: 'its symbolic links form a loop',
};

/** Puts the file system's errors that a user can mend in plain words. Others are returned as they are. */
export function fileError(error: unknown, path: string, action: 'read' | 'write'): unknown {
  const cause = causes[(error as NodeJS.ErrnoException).code ?? ''];
  return cause ? new InputError(`cannot ${action} ${path}: ${cause}`, { cause: error }) : error;
}
