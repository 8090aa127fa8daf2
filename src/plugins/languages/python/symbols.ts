import type { Node } from 'web-tree-sitter';
import { groupBy } from '../../../base/collections.ts';
import {
  type Declaration,
  EFFECTS,
  type Exported,
  FIXTURES,
  type FileSymbols,
  inMethods,
  mergeUses,
  parentPackages,
  type Use,
} from '../symbols.ts';
import { field, lastLineOf, lineOf } from '../tree-sitter/grammar.ts';
import { decoratorsOf, isInertDecorator } from './decorators.ts';
import { bindsScenarios, fixtureIn, fixturesAskedFor, isStep, STEPS } from './fixtures.ts';
import { importsIn, type PythonImport } from './imports.ts';
import { accessesIn, classFacts, plainMethods } from './methods.ts';
import { type ModuleScope, referencesIn, usesOf, usesOfName } from './references.ts';
import { definitionIn, rootName, splitTopLevel } from './top-level.ts';

export function readSymbols(root: Node): FileSymbols {
  const parts = splitTopLevel(root);
  const imports = importsIn(root);
  const scope: ModuleScope = {
    declared: new Set(parts.flatMap(({ owners }) => owners)),
    imported: groupBy(imports, ({ local }) => local),
    roots: new Set(imports.map(({ local }) => local.split('.')[0])),
  };
  const declarations = new Map<string, Declaration>();
  const declare = (name: string): Declaration => {
    const declaration = declarations.get(name) ?? { name, ranges: [], uses: [], accesses: [] };
    declarations.set(name, declaration);
    return declaration;
  };
  const usesSteps = imports.some(({ specifier }) => specifier.startsWith('pytest_bdd'));
  const fixtures = new Map<string, string>();
  for (const { node, owners } of parts) {
    for (const owner of owners) addPart(declare(owner), node, scope);
    const [owner = EFFECTS] = owners;
    const fixture = fixtureIn(node);
    if (fixture) fixtures.set(fixture.name, owner);
    const isForScenarios = usesSteps && isStep(node);
    if (isForScenarios) fixtures.set(STEPS, STEPS);
    const holders = isForScenarios
      ? [STEPS]
      : fixture?.runsUnasked
        ? [EFFECTS]
        : holdersOf(node, scope);
    for (const holder of holders)
      declare(holder).uses.push({ name: owner, line: lineOf(node), inBody: true });
  }
  for (const { node, owners } of parts) {
    const uses = fixturesAskedFor(node).flatMap(({ name, line }) => [
      { specifier: FIXTURES, name, line },
      ...usesOfName([fixtures.get(name) ?? name], line, scope),
    ]);
    if (usesSteps && bindsScenarios(node)) uses.push(...stepUses(lineOf(node), imports));
    for (const owner of owners)
      declare(owner).uses.push(...uses.map((use): Use => ({ ...use, inBody: true })));
  }

  const own = [...declarations.keys()].filter((name) => name !== EFFECTS && name !== '__main__');
  const offered = new Map([...own.map((name) => [name, name] as const), ...fixtures]);
  const exports = [...offered].map(
    ([name, owner]): Exported => ({
      name,
      target: { name: owner, line: declare(owner).ranges[0]?.[0] ?? 1 },
    }),
  );
  const used = new Set(
    [...declarations.values()].flatMap(({ uses }) => uses.map(({ specifier }) => specifier)),
  );
  for (const item of imports.filter(({ kind }) => kind !== 'type')) {
    const targets = targetsOf(item);
    if (item.kind === 'load')
      exports.push(...targets.map((target) => ({ name: item.local, target })));
    // A module that is imported and never named is imported for what loading it does.
    const unnamed = targets.flatMap(({ specifier = '', name }) =>
      name === '*' && !used.has(specifier) ? [specifier] : [],
    );
    for (const specifier of [parentPackages(item.specifier), ...unnamed])
      declare(EFFECTS).uses.push({ specifier, name: '', line: lineOf(item.node) });
  }
  return {
    declarations: [...declarations.values()].map(mergeUses),
    exports,
    ...(scope.declared.has('__getattr__') && { mayExportMore: true }),
    ...(fixtures.size > 0 && { hasFixtures: true }),
  };
}

/** Steps come from the set-up files, from the test itself, and from `import *`. */
function stepUses(line: number, imports: readonly PythonImport[]): Use[] {
  const stars = imports.filter(({ name }) => name === '*').map(({ specifier }) => specifier);
  return [
    { name: STEPS, line },
    ...[FIXTURES, ...stars].map((specifier) => ({ specifier, name: STEPS, line })),
  ];
}

function addPart(declaration: Declaration, node: Node, scope: ModuleScope): void {
  const definition = definitionIn(node);
  const isClass = definition.type === 'class_definition' && declaration.ranges.length === 0;
  const methods = (isClass ? plainMethods(definition) : []).map(({ name, node: method }) => ({
    name,
    first: lineOf(method),
    last: lastLineOf(method),
  }));
  declaration.ranges.push([lineOf(node), lastLineOf(node)]);
  declaration.uses = declaration.uses.concat(inMethods(referencesIn(node, scope), methods));
  declaration.accesses = declaration.accesses?.concat(inMethods(accessesIn(node), methods)) ?? [];
  if (isClass) declaration.ofClass = classFacts(node, (base) => referencesIn(base, scope));
  if (!decoratorsOf(node).every(isInertDecorator)) declaration.isHandedOver = true;
  if (isData(node)) declaration.isData = true;
}

function isData(statement: Node): boolean {
  const assignment = statement.type === 'assignment' ? statement : statement.namedChildren[0];
  const value = assignment?.type === 'assignment' ? field(assignment, 'right') : undefined;
  return /^(dictionary|list|set|tuple|string|integer|float|none)$/.test(value?.type ?? '');
}

/** `@app.route(…)` hands the function to `app`, through which it is then run. */
function holdersOf(statement: Node, { declared, imported }: ModuleScope): string[] {
  return decoratorsOf(statement).flatMap((decorator) => {
    const holder = /^\w+\./.test(decorator.text) ? rootName(decorator) : undefined;
    if (holder === undefined) return [];
    if (declared.has(holder)) return holder;
    return imported.get(holder)?.some(({ name }) => name !== undefined) ? EFFECTS : [];
  });
}

function targetsOf(item: PythonImport): Use[] {
  const line = lineOf(item.node);
  return item.name === '*'
    ? [{ specifier: item.specifier, name: '*', line }]
    : usesOf(item, undefined, line);
}
