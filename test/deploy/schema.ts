import { createRequire } from 'node:module';

const load = createRequire(import.meta.url);

/** Throws if a manifest breaks its Kubernetes schema, or has a field that the schema does not know. */
export function checkSchema(manifest) {
  const { [manifest.kind]: Model } = load(`kubernetes-models/${manifest.apiVersion}/${manifest.kind}`);
  // The validators let unknown fields pass. But they read every field that they know, so the unread are unknown.
  const unread = new Set<string>();
  Model.prototype.validate.call(watch(manifest, manifest.kind, unread));
  if (unread.size > 0) throw new Error(`unknown fields: ${[...unread].join(', ')}`);
}

function watch(value, path: string, unread: Set<string>) {
  if (typeof value !== 'object' || value === null) return value;
  const copy = Array.isArray(value) ? [] : {};
  for (const [key, inner] of Object.entries(value)) {
    unread.add(`${path}.${key}`);
    copy[key] = watch(inner, `${path}.${key}`, unread);
  }
  return new Proxy(copy, {
    get(target, key) {
      unread.delete(`${path}.${String(key)}`);
      return target[key];
    },
  });
}
