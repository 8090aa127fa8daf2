import { readdirSync, readFileSync, statSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { createTar } from 'nanotar';
import { recordOf, stringsIn } from '../base/collections.ts';
import { digest } from '../base/hash.ts';
import { packageFile } from '../base/load.ts';
import { PACKAGE_NAME } from '../base/own-files.ts';

export interface Tarball {
  /** It changes with the content, since package managers cache a tarball by its name. */
  name: string;
  pack(): Buffer;
}

const ALWAYS_PACKED = ['package.json', 'README.md', 'LICENSE'];
const NAME_HASH_LENGTH = 8;

/**
 * The package that is running, as npm would pack it. The same files give the same tarball on any
 * machine.
 */
export function ownTarball(): Tarball {
  const manifest = recordOf(JSON.parse(readFileSync(packageFile('package.json'), 'utf8')));
  const paths = [...ALWAYS_PACKED, ...stringsIn(manifest.files)].flatMap(filesAt).sort();
  const files = paths.map((path) => ({
    name: `package/${path}`,
    data: readFileSync(packageFile(path)),
  }));
  const hash = digest(...files.flatMap(({ name, data }) => [name, data]));
  const attrs = { mode: '644', uid: 0, gid: 0, mtime: Date.UTC(2000, 0) };
  return {
    name: `${PACKAGE_NAME}-${manifest.version}-${hash.slice(0, NAME_HASH_LENGTH)}.tgz`,
    pack: () => gzipSync(createTar(files, { attrs }), { level: 9 }),
  };
}

function filesAt(path: string): string[] {
  const stats = statSync(packageFile(path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(packageFile(path)).flatMap((name) => filesAt(`${path}/${name}`));
}
