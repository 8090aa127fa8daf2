import type { ts } from 'ts-morph';
import { statementOf } from './outcomes.ts';
import type { Checked } from './program.ts';

/** A file that is the same in both versions, so that both checkers share its tree. */
export interface UserFile {
  file: ts.SourceFile;
  /** The base's. */
  checker: ts.TypeChecker;
  /** Whether the head still has a declaration for a name. */
  resolves(name: ts.Node): boolean;
  /** The errors that only the head has, within these nodes or else in the whole file. */
  newErrors(within?: readonly ts.Node[]): ts.Diagnostic[];
}

/** The head's checker is made only once an error is asked for. */
export function userFile(
  path: string,
  file: ts.SourceFile,
  base: Checked,
  head: () => Checked,
): UserFile {
  return {
    file,
    checker: base.checker,
    resolves: (name) => head().checker.getSymbolAtLocation(name) !== undefined,
    newErrors(within) {
      if (within?.length === 0 || head().fileAt(path) !== file) return [];
      const statements = within && [...new Set(within.map(statementOf))];
      const isWithin = ({ start = -1 }: ts.Diagnostic): boolean =>
        within?.some((node) => node.getStart() <= start && start < node.end) ?? true;
      const errors = head().errorsIn(file, statements).filter(isWithin);
      const old = errors.length > 0 ? base.errorsIn(file, statements) : [];
      return errors.filter(({ start }) => !old.some((error) => error.start === start));
    },
  };
}
