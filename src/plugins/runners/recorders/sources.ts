import { readFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import vm from 'node:vm';
import { spyOn } from './spy.ts';

const COMPILING = [
  'Script',
  'SourceTextModule',
  'compileFunction',
  'runInThisContext',
  'runInContext',
];

const SERIAL_LENGTH = 9;

export interface Sources {
  find(path: string, length: number): string | undefined;
  /** The files that were compiled since the last call. */
  takeCompiled(): Set<string>;
}

/** Keeps the code that a runner compiles. `pathOf` gives nothing for a file that is not ours. */
export function watchSources(pathOf: (url: string) => string | undefined): Sources {
  const compiled = new Map<string, string>();
  const lately: string[] = [];
  let serial = 0;
  spyOn(vm, COMPILING, (given) => {
    const options = given.at(-1) as { filename?: string; identifier?: string } | undefined;
    const path = pathOf(options?.filename ?? options?.identifier ?? '');
    if (!path || typeof given[0] !== 'string') return;
    // V8 would reuse an equal script of an earlier test file, and not report its functions again.
    const code = `${given[0]}\n//${String(serial++).padStart(SERIAL_LENGTH, '0')}`;
    given[0] = code;
    compiled.set(`${path} ${code.length}`, code);
    lately.push(path);
  });
  syncBuiltinESMExports();
  return {
    find: (path, length) => compiled.get(`${path} ${length}`) ?? onDisk(path, length),
    takeCompiled: () => new Set(lately.splice(0)),
  };
}

/** Before the reads are watched. */
const read = readFileSync;

function onDisk(path: string, length: number): string | undefined {
  try {
    const text = read(path, 'utf8');
    return text.length === length ? text : undefined;
  } catch {
    return undefined;
  }
}
