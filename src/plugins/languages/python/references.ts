import type { Node } from 'web-tree-sitter';
import { EFFECTS, submodule, type Use } from '../symbols.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { IMPORT_STATEMENTS, type PythonImport } from './imports.ts';
import { boundNames } from './top-level.ts';

export interface ModuleScope {
  /** The module's own top-level names. */
  declared: ReadonlySet<string>;
  /** By what the module calls them. */
  imported: ReadonlyMap<string, PythonImport[]>;
  /** The first part of each of those names. */
  roots: ReadonlySet<string | undefined>;
}

const SCOPES = ['function_definition', 'lambda'];
const HAS_OWN_NAME = ['attribute', 'keyword_argument', 'function_definition', 'class_definition'];
const DOTTED_NAME = /^[\p{L}\p{N}_.]+$/u;

/**
 * `from a import b` takes a name of `a` or the module `a.b`. Both are recorded, and only one will
 * have an edge.
 */
export function usesOf(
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
export function localsOf(scope: Node): Set<string> {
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

/** `chain` is a name with the attributes that follow it. */
export function usesOfName(chain: string[], line: number, scope: ModuleScope): Use[] {
  const { declared, imported, roots } = scope;
  const [first = ''] = chain;
  const own = declared.has(first) ? [{ name: first, line }] : [];
  if (!roots.has(first)) {
    const stars = own.length > 0 ? [] : (imported.get('*') ?? []);
    return [...own, ...stars.map(({ specifier }) => ({ specifier, name: first, line }))];
  }
  const taken = chain.flatMap((_, last) =>
    (imported.get(chain.slice(0, last + 1).join('.')) ?? []).flatMap((item) =>
      usesOf(item, chain[last + 1], line),
    ),
  );
  return [...own, ...taken];
}

/** Annotations count as code: dataclasses, validators and web frameworks read them at run time. */
export function referencesIn(part: Node, scope: ModuleScope): Use[] {
  const uses: Use[] = [];
  const visit = (node: Node, hidden: ReadonlySet<string>[]): void => {
    if (IMPORT_STATEMENTS.includes(node.type)) return;
    if ((node.type === 'identifier' || node.type === 'attribute') && DOTTED_NAME.test(node.text)) {
      const chain = node.text.split('.');
      if (hidden.some((names) => names.has(chain[0] ?? ''))) return;
      const timing = hidden.length > 0 ? undefined : isCalled(node) ? 'called' : 'read';
      for (const use of usesOfName(chain, lineOf(node), scope))
        uses.push({ ...use, inBody: true, ...(timing && { onLoad: timing }) });
      return;
    }
    if (node.type === 'call') uses.push(...lookedUpBy(node, scope));
    const skipped = HAS_OWN_NAME.includes(node.type)
      ? (field(node, 'attribute') ?? field(node, 'name'))?.id
      : undefined;
    const body = SCOPES.includes(node.type) ? field(node, 'body')?.id : undefined;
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
  return uses;
}

const OWN_MODULE = /^(globals\(\)|getattr\(sys\.modules\[__name__\])/;

/** `globals()[f"_{name}"]` may be any function of the module that starts as the key does. */
function lookedUpBy(call: Node, { declared }: ModuleScope): Use[] {
  if (!OWN_MODULE.test(call.text)) return [];
  const holder = call.parent?.type === 'attribute' ? call.parent.parent : call.parent;
  const lookup = call.text === 'globals()' ? holder : call;
  const isStored =
    lookup?.parent?.type === 'assignment' && field(lookup.parent, 'left')?.id === lookup.id;
  const key = /^(?:globals\(\)(?:\[|\.get\()|getattr\([^,]+,)\s*(?:f?['"](\w*))?/.exec(
    lookup?.text ?? '',
  );
  if (!key || isStored) return [];
  return [...declared]
    .filter((name) => name !== EFFECTS && name.startsWith(key[1] ?? ''))
    .map((name) => ({ name, line: lineOf(call), inBody: true }));
}

function isCalled({ parent }: Node): boolean {
  return parent?.type === 'call' || parent?.type === 'decorator';
}
