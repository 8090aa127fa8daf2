import type { Node } from 'web-tree-sitter';
import type { LoadProgram, Step } from '../../load-program.ts';
import { field } from '../../tree-sitter/grammar.ts';
import { BUILT_IN_NAMES } from './built-in-names.ts';
import { TYPE_CHECKING_STEP } from './expressions.ts';
import { childrenOf } from './translator.ts';

type TypeOnlyNames = NonNullable<LoadProgram['typeOnly']>;

/** `gettext.install` makes these built-ins, of which a type checker has to be told. */
const INSTALLED_NAMES = new Set(['_', 'gettext', 'ngettext', 'pgettext', 'npgettext']);

/** The names of the top level that are bound in a branch which only type checkers take. */
export function typeOnlyNamesIn(body: readonly Step[], root: Node): TypeOnlyNames {
  const names = body.flatMap((step) => boundIn(step, false));
  if (names.length === 0) return [];
  const parameters = typeParametersIn(root);
  return names.filter(
    ([name]) => !BUILT_IN_NAMES.has(name) && !INSTALLED_NAMES.has(name) && !parameters.has(name),
  );
}

function boundIn(step: Step | undefined, isSkipped: boolean): TypeOnlyNames {
  switch (step?.do) {
    case 'assign':
      return isSkipped ? [[step.name, step.line]] : [];
    case 'block':
      return step.body.flatMap((inner) => boundIn(inner, isSkipped));
    case 'maybe':
      return boundIn(step.body, isSkipped);
    case 'if': {
      const truth = truthAtRunTime(step.test);
      return [
        ...boundIn(step.yes, isSkipped || truth === false),
        ...boundIn(step.no, isSkipped || truth === true),
      ];
    }
    default:
      return [];
  }
}

/** Undefined unless `TYPE_CHECKING` decides it. */
function truthAtRunTime(test: Step): boolean | undefined {
  if (test === TYPE_CHECKING_STEP) return false;
  if (test.do === 'not') {
    const truth = truthAtRunTime(test.value);
    return truth === undefined ? undefined : !truth;
  }
  if (test.do !== 'and' && test.do !== 'or') return undefined;
  const decisive = test.do === 'or';
  return truthAtRunTime(test.left) === decisive ? decisive : undefined;
}

/** The `T` of `def first[T]`, which no step binds. */
function typeParametersIn(root: Node): Set<string | undefined> {
  return new Set(
    root
      .descendantsOfType(['function_definition', 'class_definition'])
      .flatMap((definition) => childrenOf(field(definition, 'type_parameters')))
      .map((parameter) => parameter.descendantsOfType('identifier')[0]?.text),
  );
}
