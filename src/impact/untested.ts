import { isTestCode } from '../base/file-roles.ts';
import { type FileEdits, fingerprintOf } from './edits.ts';
import { leadingTo, type Step } from './spread.ts';

export interface Untested {
  path: string;
  symbol: string;
  line: number;
}

export function untestedExports(
  files: readonly FileEdits[],
  steps: readonly Step[],
  isTest: (path: string) => boolean,
): Untested[] {
  const tested = leadingTo(steps.filter(({ path, wave }) => wave === 'runtime' && isTest(path)));
  // A member's callers start at a step of their own, named `Class.member`.
  const testedNames = new Set(
    [...tested]
      .filter(({ wave }) => wave === 'runtime')
      .map(({ path, name }) => `${path}\0${name.replace(/^(?!exports\.)([^.]+)\..*/, '$1')}`),
  );
  return files.flatMap(({ path, after, edits }) =>
    (isTestCode(path) ? [] : (after?.symbols.exports ?? [])).flatMap(({ name, target }) => {
      const edit = edits?.find(
        (item) => item.kind === 'declaration' && item.name === target.name && item.waves.includes('runtime'),
      );
      const isUntested =
        edit &&
        !target.specifier &&
        fingerprintOf(after, edit.name)?.runtime &&
        !testedNames.has(`${path}\0${edit.name}`);
      return isUntested ? [{ path, symbol: name, line: edit.line }] : [];
    }),
  );
}
