import { createHash } from 'node:crypto';

/** Names content in the cache. It guards against accidents, not against forgery. */
export function digest(...parts: (string | Buffer)[]): string {
  const hash = createHash('sha1');
  for (const part of parts) hash.update(part).update('\0');
  return hash.digest('hex');
}

export function fingerprintFor(rule: string, ...identity: string[]): string {
  return digest(rule, ...identity).slice(0, 20);
}
