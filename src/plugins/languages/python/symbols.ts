import type { Node } from 'web-tree-sitter';
import { append } from '../../../base/collections.ts';
import {
  type Declaration,
  EFFECTS,
  type Exported,
  type FileSymbols,
  mergeUses,
  parentPackages,
  submodule,
  type Use,
} from '../symbols.ts';
import { field, lastLineOf, lineOf } from '../tree-sitter/grammar.ts';
import { IMPORT_STATEMENTS, importsIn, type PythonImport } from './imports.ts';
import { boundNames, rootName, splitTopLevel } from './top-level.ts';

const SCOPES = ['function_definition', 'lambda'];

/**
 * `from a import b` takes a name of `a` or the module `a.b`. Both are recorded, and only one will
 * have an edge.
 */
function usesOf(
  { specifier, name }: PythonImport,
  attribute: string | undefined,
  line: number,
): Use[] {
  if (name === undefined) return [{ specifier, name: attribute ?? '*', line }];
  return [
    { specifier, name, line, ...(attribute && { member: attribute }) },
    { specifier: submodule(specifier, name), name: attribute ?? '*', line },
  ];
}

/** The names that a function binds itself, and which therefore hide the module's. */
function localsOf(scope: Node): Set<string> {
  const parameters =
    field(scope, 'parameters')?.namedChildren.flatMap((node) =>
      boundNames(
        field(node, 'name') ??
          (node.type === 'typed_parameter' ? (node.firstNamedChild ?? undefined) : node),
      ),
    ) ?? [];
  const own = (node: Node): boolean => {
    let parent = node.parent;
    while (parent && !SCOPES.includes(parent.type) && parent.type !== 'class_definition')
      parent = parent.parent;
    return parent?.id === scope.id;
  };
  const assigned = scope
    .descendantsOfType(['assignment', 'for_statement'])
    .filter(own)
    .flatMap((node) => boundNames(field(node, 'left')));
  const globals = new Set(
    scope
      .descendantsOfType('global_statement')
      .flatMap((node) => node.namedChildren.map(({ text }) => text)),
  );
  return new Set([...parameters, ...assigned].filter((name) => !globals.has(name)));
}

export function readSymbols(root: Node): FileSymbols {
  const parts = splitTopLevel(root);
  const imports = importsIn(root);
  const declared = new Set(parts.flatMap(({ owners }) => owners));
  const byLocal = new Map<string, PythonImport[]>();
  for (const item of imports) append(byLocal, item.local, item);
  const roots = new Set([...byLocal.keys()].map((local) => local.split('.')[0]));
  const stars = byLocal.get('*') ?? [];

  // Annotations count as code: dataclasses, validators and web frameworks read them at run time.
  const referencesIn = (part: Node): Use[] => {
    const uses: Use[] = [];
    const visit = (node: Node, hidden: ReadonlySet<string>[]): void => {
      if (IMPORT_STATEMENTS.includes(node.type)) return;
      const chain =
        node.type === 'identifier' || node.type === 'attribute'
          ? /^[\p{L}\p{N}_.]+$/u.exec(node.text)?.[0].split('.')
          : undefined;
      const [first] = chain ?? [];
      if (chain && first !== undefined) {
        if (hidden.some((names) => names.has(first))) return;
        const line = lineOf(node);
        if (declared.has(first)) uses.push({ name: first, line });
        else if (!roots.has(first))
          uses.push(...stars.map(({ specifier }) => ({ specifier, name: first, line })));
        for (let length = 1; length <= chain.length && roots.has(first); length++) {
          for (const item of byLocal.get(chain.slice(0, length).join('.')) ?? [])
            uses.push(...usesOf(item, chain[length], line));
        }
        return;
      }
      const isScope = SCOPES.includes(node.type);
      const skipped = [
        'attribute',
        'keyword_argument',
        'function_definition',
        'class_definition',
      ].includes(node.type)
        ? (field(node, 'attribute') ?? field(node, 'name'))?.id
        : undefined;
      const body = isScope ? field(node, 'body')?.id : undefined;
      for (const child of node.namedChildren) {
        const isParameterName =
          /parameters?$/.test(node.type) &&
          child.type === 'identifier' &&
          child.id !== field(node, 'value')?.id;
        if (child.id !== skipped && !isParameterName)
          visit(child, child.id === body ? [...hidden, localsOf(node)] : hidden);
      }
    };
    visit(part, []);
    return uses.map((use) => ({ ...use, inBody: true }));
  };

  const declarations = new Map<string, Declaration>();
  const declare = (name: string, node: Node, uses: Use[], ownsRange = true): void => {
    const declaration = declarations.get(name) ?? { name, ranges: [], uses: [] };
    if (ownsRange) declaration.ranges.push([lineOf(node), lastLineOf(node)]);
    declarations.set(name, { ...declaration, uses: declaration.uses.concat(uses) });
  };
  for (const { node, owners } of parts) {
    const uses = referencesIn(node);
    for (const owner of owners) declare(owner, node, uses);
    // `@app.route(…)` hands the function to `app`, through which it is then run.
    for (const decorator of node.type === 'decorated_definition'
      ? node.namedChildren.slice(0, -1)
      : []) {
      const holder = /^@\w+\./.test(decorator.text)
        ? rootName(decorator.firstNamedChild ?? undefined)
        : undefined;
      const handedOver = [
        { name: owners[0] as string, line: lineOf(decorator), inBody: true as const },
      ];
      if (holder && declared.has(holder)) declare(holder, node, handedOver, false);
      else if (holder && byLocal.get(holder)?.some(({ name }) => name !== undefined))
        declare(EFFECTS, node, handedOver, false);
    }
  }

  const exports: Exported[] = [...declarations.values()]
    .filter(({ name }) => name !== EFFECTS && name !== '__main__')
    .map(({ name, ranges }) => ({ name, target: { name, line: ranges[0]?.[0] ?? 1 } }));
  const used = new Set(
    [...declarations.values()].flatMap(({ uses }) => uses.map(({ specifier }) => specifier)),
  );
  for (const item of imports.filter(({ kind }) => kind !== 'type')) {
    const line = lineOf(item.node);
    const targets =
      item.name === '*'
        ? [{ specifier: item.specifier, name: '*', line }]
        : usesOf(item, undefined, line);
    if (item.kind === 'load')
      exports.push(...targets.map((target) => ({ name: item.local, target })));
    // A module that is imported and never named is imported for what loading it does.
    const loaded = [
      parentPackages(item.specifier),
      ...targets.flatMap(({ specifier = '', name }) =>
        name === '*' && !used.has(specifier) ? [specifier] : [],
      ),
    ];
    declare(
      EFFECTS,
      item.node,
      loaded.map((specifier) => ({ specifier, name: '', line })),
      false,
    );
  }
  return {
    declarations: [...declarations.values()].map(mergeUses),
    exports,
    ...(declared.has('__getattr__') && { mayExportMore: true }),
  };
}
