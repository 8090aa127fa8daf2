import type { Node } from 'web-tree-sitter';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { decoratorName, decoratorsOf, keywordOf } from './decorators.ts';
import { nameOfMember } from './methods.ts';

// pytest hands a test its fixtures by the names of its parameters, with no import.

export interface Fixture {
  /** What tests call it. */
  name: string;
  /** Set where it runs for every test: a fixture with `autouse`, or one of pytest's hooks. */
  runsUnasked: boolean;
}

/** Every step of pytest-bdd counts as a fixture of this name, for which every scenario asks. */
export const STEPS = '(steps)';
const STEP_DECORATORS = ['given', 'when', 'then', 'step'];

export function isStep(statement: Node): boolean {
  return decoratorsOf(statement).some(
    (node) => node.type === 'call' && STEP_DECORATORS.includes(decoratorName(node)),
  );
}

export function bindsScenarios(part: Node): boolean {
  return /\bscenarios?\(/.test(part.text);
}

export function fixtureIn(statement: Node): Fixture | undefined {
  const own = nameOfMember(statement);
  if (own === undefined) return undefined;
  const decorator = decoratorsOf(statement).find((node) => decoratorName(node) === 'fixture');
  if (!decorator) return own.startsWith('pytest_') ? { name: own, runsUnasked: true } : undefined;
  return {
    name: keywordOf(decorator, 'name')?.descendantsOfType('string_content')[0]?.text ?? own,
    runsUnasked: (keywordOf(decorator, 'autouse')?.text ?? 'False') !== 'False',
  };
}

/**
 * The parameters of tests and fixtures. A string may be a fixture's name too, for `usefixtures` or
 * `getfixturevalue`.
 */
export function fixturesAskedFor(part: Node): { name: string; line: number }[] {
  const asking = part
    .descendantsOfType('function_definition')
    .filter(
      (definition) =>
        field(definition, 'name')?.text.startsWith('test') ||
        (definition.parent && (fixtureIn(definition.parent) || isStep(definition.parent))),
    );
  if (asking.length === 0 && !part.text.includes('usefixtures')) return [];
  const parameters = asking
    .flatMap((definition) => field(definition, 'parameters')?.namedChildren ?? [])
    .flatMap((parameter) => parameter.descendantsOfType('identifier')[0] ?? []);
  const strings = /usefixtures|getfixturevalue|lazy_fixture|\blf\(/.test(part.text)
    ? part.descendantsOfType('string_content')
    : [];
  return [...parameters, ...strings].map((node) => ({ name: node.text, line: lineOf(node) }));
}
