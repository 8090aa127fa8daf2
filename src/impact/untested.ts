import { type FileEdits, fingerprintOf } from '../change/edits.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { leadingTo } from './spread.ts';
import type { Step } from './step.ts';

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
  // An export changes with the private code that it runs.
  const isEdited = (step: Step): boolean =>
    step.wave === 'runtime' && step.kind === 'declaration' && step.distance === 0;
  const edited = new Set(steps.filter(isEdited).map(({ path, name }) => `${path}\0${name}`));
  return files.flatMap(({ path, after, edits }) =>
    (isTestCode(path) ? [] : (after?.symbols.exports ?? [])).flatMap(({ name, target }) => {
      const key = `${path}\0${target.name}`;
      const isChanged =
        edited.has(key) ||
        edits?.some(
          (edit) =>
            edit.kind === 'declaration' &&
            edit.name === target.name &&
            edit.waves.includes('runtime'),
        );
      const line = after?.symbols.declarations.find((item) => item.name === target.name)
        ?.ranges[0]?.[0];
      const isUntested =
        isChanged &&
        line &&
        !target.specifier &&
        fingerprintOf(after, target.name)?.runtime &&
        !testedNames.has(key);
      return isUntested ? [{ path, symbol: name, line }] : [];
    }),
  );
}
