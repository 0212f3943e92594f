// What survives a reload. It belongs to one tab and goes with it, so no sheet stays behind on a shared computer.

/** Browsers keep about 5 million characters. */
const MOST_FILE_BYTES = 2 * 2 ** 20;

export function recall<Value>(key: string): Value | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(key) ?? 'null') as Value | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: unknown): void {
  try {
    sessionStorage.removeItem(key);
    if (value !== undefined) sessionStorage.setItem(key, JSON.stringify(value));
  } catch {
    // Storage is full or switched off. The job is still in the address.
  }
}

export function recallFile(): File | undefined {
  const { name, bytes } = recall<{ name: string; bytes: string }>('file') ?? {};
  if (name === undefined || bytes === undefined) return undefined;
  return new File([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))], name);
}

export function rememberFile(name?: string, content?: Uint8Array): void {
  const bytes =
    content && content.length <= MOST_FILE_BYTES
      ? btoa(Array.from(content, (byte) => String.fromCharCode(byte)).join(''))
      : undefined;
  remember('file', bytes === undefined ? undefined : { name, bytes });
}
