import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { packageFile } from '../../base/load.ts';
import { childOf } from '../../base/paths.ts';
import { SOURCE_EXTENSIONS } from '../../plugins/languages/all.ts';
import { displayPath, readBytes } from '../plan.ts';

const INSTALLED_BIN = 'node_modules/freshness-toolkit/dist/toolkit.cjs';

export function ownBin(): string {
  return packageFile('dist/toolkit.cjs');
}

/** Where any checkout will find the command, given the folder of the package that depends on it. */
export function placeOf(root: string, packageFolder: string): string {
  const bin = displayPath(root, ownBin());
  const isBuiltHere =
    !isAbsolute(bin) && !bin.includes('node_modules/') && !bin.startsWith('.git/');
  return isBuiltHere ? bin : childOf(packageFolder, INSTALLED_BIN);
}

/** The places that installations asked for, from a script that is already there. */
export function placesIn(script: string): string[] {
  const text = Buffer.from(readBytes(script) ?? '', 'latin1').toString();
  const quoted = /^places='((?:[^']|'\\'')*)'/m.exec(text)?.[1] ?? '';
  // The last line is the fallback that every script has.
  return quoted.replaceAll("'\\''", "'").split(/\r?\n/).slice(0, -1);
}

/** For a place in a script that stands between single quotes. */
export function inSingleQuotes(text: string): string {
  return text.replaceAll("'", "'\\''");
}

/** One self-contained file, since it has to work, or say why not, where nothing is installed. */
export function assembleScript(
  name: 'git-hook' | 'session-start' | 'restore',
  places: readonly string[],
  choices = '',
): Buffer {
  const read = (part: string): string => readFileSync(packageFile(`templates/${part}.sh`), 'utf8');
  // A workspace hoists the package to the root.
  const list = [...[...new Set(places)].sort(), INSTALLED_BIN].join('\n');
  const start = read('find-toolkit').replace('@PLACES@', () => inSingleQuotes(list));
  const sourceFiles = SOURCE_EXTENSIONS.map((extension) => `'*${extension}'`).join(' ');
  const body = read(name).replace('@CHOICES@', choices).replace('@SOURCE_FILES@', sourceFiles);
  return Buffer.from(`${start}\n${body}`);
}
