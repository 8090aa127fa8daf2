import { groupBy } from '../base/collections.ts';
import type { ImportStep, LoadProgram, Step } from '../plugins/languages/load-program.ts';
import type { Doors } from './doors.ts';

/** The imports from one file to another, where loading could do without them. */
export interface SpareImport {
  from: string;
  to: string;
  /** `movable` is like `functions`, in a system whose imports can stand inside a function. */
  usedBy: 'annotations' | 'movable' | 'functions';
  /** What the importer calls the things that it takes. */
  locals: string[];
  lines: number[];
}

interface Binder {
  step: ImportStep;
  locals: string[];
}

export function spareImports(tangle: readonly string[], doors: Doors): SpareImport[] {
  const { world, namesRead, isComplete } = doors;
  const members = new Set(tangle);
  return tangle.flatMap((from) => {
    const program = world.programOf(from);
    if (!program || !isComplete) return [];
    const uses = new Map(program.importUses);
    const isSpare = (local: string): boolean =>
      uses.has(local) ? uses.get(local) === 'annotations' : !namesRead.get(from)?.has(local);
    const byTarget = groupBy(
      program.system === 'es' ? staticBinders(program) : program.body.flatMap(bindersIn),
      ({ step }) =>
        (step.form === 'name' && world.submoduleOf(from, step)) || world.targetOf(from, step),
    );
    return [...byTarget].flatMap(([to, binders]): SpareImport[] => {
      const locals = binders.flatMap((binder) => binder.locals);
      const hasEffectsOnly = binders.some((binder) => binder.locals.length === 0);
      if (!to || !members.has(to) || hasEffectsOnly || !locals.every(isSpare)) return [];
      const inAnnotations = locals.filter((local) => uses.has(local));
      // Moved into functions, it would be missed by the annotations.
      if (inAnnotations.length > 0 && inAnnotations.length < locals.length) return [];
      const later = program.system === 'es' ? 'functions' : 'movable';
      const lines = binders.map(({ step }) => step.line);
      return [
        { from, to, usedBy: inAnnotations.length > 0 ? 'annotations' : later, locals, lines },
      ];
    });
  });
}

/** An import whose names are exported again counts as binding none: others may need them. */
function staticBinders({ body, imports = [], exports = [], stars = [] }: LoadProgram): Binder[] {
  const bySpecifier = groupBy(imports, ([, { specifier }]) => specifier);
  const sources = exports.map(([, source]) => source);
  const exported = new Set(sources.filter((source) => typeof source === 'string'));
  const passedOn = new Set([
    ...stars,
    ...sources.flatMap((source) => (typeof source === 'string' ? [] : source.specifier)),
  ]);
  return body.flatMap((step) => {
    if (step.do !== 'import') return [];
    const locals = (bySpecifier.get(step.specifier) ?? []).map(([local]) => local);
    const isPassedOn = passedOn.has(step.specifier) || locals.some((local) => exported.has(local));
    return { step, locals: isPassedOn ? [] : locals };
  });
}

/** The statements that do nothing but give names to a module, or to some of its members. */
function bindersIn(statement: Step): Binder[] {
  if (statement.do === 'block' && !statement.locals) return statement.body.flatMap(bindersIn);
  const imports: ImportStep[] = [];
  const locals: string[] = [];
  const hidden = statement.do === 'block' ? (statement.locals ?? []) : [];
  const onlyBinds = (step: Step): boolean => {
    switch (step.do) {
      case 'import':
        imports.push(step);
        return true;
      case 'assign':
        if (!hidden.includes(step.name)) locals.push(step.name);
        return onlyBinds(step.value);
      case 'member':
        return onlyBinds(step.of);
      case 'unpack':
        return onlyBinds(step.value);
      case 'block':
        return step.body.every(onlyBinds);
      default:
        return step.do === 'read' && hidden.includes(step.name);
    }
  };
  return onlyBinds(statement) ? imports.map((step) => ({ step, locals })) : [];
}
