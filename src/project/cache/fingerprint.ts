import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { once } from '../../base/collections.ts';
import { digest } from '../../base/hash.ts';

/** Replaced by the build with the value that `sourceFingerprint` gives. */
declare const BUILT_FINGERPRINT: string | undefined;

/**
 * A hash of the toolkit's own code and manifest, so that no version reads what another one cached.
 */
export const codeFingerprint: () => string = once(() =>
  typeof BUILT_FINGERPRINT === 'string'
    ? BUILT_FINGERPRINT
    : sourceFingerprint(fileURLToPath(new URL('../../..', import.meta.url))),
);

export function sourceFingerprint(packageRoot: string): string {
  const sources = readdirSync(join(packageRoot, 'src'), { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(ts|py)$/.test(name))
    .map((name) => join('src', name))
    .sort();
  return digest(
    ...['package.json', ...sources].map((name) => readFileSync(join(packageRoot, name))),
  ).slice(0, 16);
}
