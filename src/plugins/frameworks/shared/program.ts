import { firstOf } from '../../../base/collections.ts';
import { ClassValue, Instance } from '../../constants/classes.ts';
import { BLANK, type Closure } from '../../constants/closures.ts';
import type { Evaluation, Files, Host } from '../../constants/evaluation.ts';
import { lastPartOf } from '../../constants/evaluation.ts';
import { invoke } from '../../constants/library.ts';
import { exportsOf } from '../../constants/modules.ts';
import { type Binding, boundValue, Fields, Namespace, Unknown } from '../../constants/value.ts';

/** The code of one language, as far as it is followed. */
export interface Program {
  files: Files;
  /** The files that show signs of a framework. Every function in them is followed. */
  wired: ReadonlySet<string>;
  /** Of those, and of the settings that the frameworks ask for. */
  texts: ReadonlyMap<string, string>;
  /** The files that may declare a name which `from` uses without an import, the likeliest first. */
  declaring(name: string, from: string): string[];
  /** A file of the folder that an import names. */
  fileOfPackage(specifier: string, from: string): string | undefined;
}

export function declaredIn(
  program: Program,
  evaluation: Evaluation,
  name: string,
  from: string,
): Binding | undefined {
  const own = lastPartOf(name);
  return firstOf(program.declaring(name, from), (path) => {
    const exported = exportsOf(path, evaluation);
    return exported instanceof Fields && exported.has(own)
      ? { load: () => exported.get(own) }
      : undefined;
  });
}

/** The parts of a host that find what is used without an import of its file. */
export function nameFinders(
  program: Program,
  evaluation: Evaluation,
): Pick<Host, 'declared' | 'folderAt'> {
  return {
    declared: (name, from) => declaredIn(program, evaluation, name, from),
    folderAt(specifier, from) {
      const file = program.fileOfPackage(specifier, from);
      return (
        file &&
        Object.assign(new Namespace(), {
          find: (name: string) => declaredIn(program, evaluation, name, file),
          rest: new Unknown({ path: from, line: 1 }),
        })
      );
    },
  };
}

/** A method runs on the instance that was built, or else on one that has only its types. */
export function withReceiver(
  closure: Closure,
  holder: ClassValue | undefined,
  evaluation: Evaluation,
): Closure {
  const { code, source } = closure;
  const owner = code.receiver
    ? boundValue(evaluation.host?.declared(code.receiver, source.path))
    : holder;
  const self =
    owner instanceof ClassValue &&
    (owner.instance ?? invoke(owner.get(BLANK), [], source, evaluation));
  return self instanceof Instance ? closure.boundTo(self, new Unknown(source)) : closure;
}
