import type { Node } from 'oxc-parser';
import {
  type Declaration,
  EFFECTS,
  type Exported,
  type FileSymbols,
  mergeUses,
  type Use,
} from '../symbols.ts';
import { type Component, namesMentioned } from './components.ts';
import { type Content, contentOf } from './declaration-content.ts';
import { readExports } from './exports.ts';
import type { Module } from './module.ts';
import { dottedName, keyName, stringValue, unwrap } from './syntax.ts';
import { DEFAULT_EXPORT } from './top-level.ts';

export function readSymbols(module: Module): FileSymbols {
  const { parts, imports, lineAt, component } = module;
  const byName = new Map<string, Declaration>();
  const declare = (name: string, range: [number, number], content: Content): void => {
    const { uses, accesses = [], ...marks } = content;
    const known = byName.get(name) ?? { name, ranges: [], uses: [], ...marks };
    byName.set(name, known);
    known.ranges.push(range);
    for (const use of uses) known.uses.push(use);
    known.accesses ??= [];
    for (const access of accesses) known.accesses.push(access);
  };

  for (const { specifier, names, line } of imports)
    if (names.length === 0)
      declare(EFFECTS, [line, line], { uses: [{ specifier, name: '', line }] });
  const forwarded = forwardedModule(module);
  for (const { node, owners } of parts) {
    if (node === forwarded?.node) continue;
    const content = contentOf(node, module);
    for (const owner of owners) declare(owner, [lineAt(node.start), lineAt(node.end)], content);
  }
  if (component)
    declare(DEFAULT_EXPORT, [1, lineAt(component.script.length - 1)], {
      uses: componentUses(module, component),
      accesses: [...namesMentioned(component.markup)].map((name) => ({ name, line: 1 })),
    });

  const exports = forwarded ? forwarded.exports : exportsOf(module);
  const isScript = !module.program.body.some(({ type }) => /^(Import|Export)/.test(type));
  // A script has no exports to speak of but those that we saw assigned, and it may assign more in
  // ways that we did not.
  const isOpen =
    module.mayExportMore ||
    (isScript && !component && (exports.length === 0 || usesExportsFreely(module)));
  return {
    declarations: [...byName.values()].map(mergeUses),
    exports,
    ...(module.exportsOneValue && !forwarded && { exportsOneValue: true }),
    ...(isScript && !component && { isCommonJs: true }),
    ...(isOpen && { mayExportMore: true }),
  };
}

function exportsOf({
  program,
  bindings,
  imported,
  assigned,
  lineAt,
  component,
}: Module): Exported[] {
  const locals = new Map<string, string>();
  for (const node of program.body) {
    for (const part of node.type === 'ExportNamedDeclaration' && !node.source
      ? node.specifiers
      : []) {
      locals.set(keyName(part.exported) ?? '', keyName(part.local) ?? '');
    }
  }
  const exports = readExports(program, bindings, lineAt)
    .filter(({ name }) => !assigned.has(name))
    .map(({ name, line, kind, from }): Exported => {
      const local = locals.get(name) ?? name;
      const origin = from ?? imported.get(local);
      return {
        name,
        target: {
          ...(origin ?? { name: local }),
          line,
          ...(origin && kind === 'type' && { asType: true }),
        },
      };
    });
  for (const [name, { owner, node }] of assigned)
    exports.push({ name, target: { name: owner, line: lineAt(node.start) } });
  if (component && !assigned.has(DEFAULT_EXPORT))
    exports.push({ name: DEFAULT_EXPORT, target: { name: DEFAULT_EXPORT, line: 1 } });
  return exports;
}

/** `module.exports = require('./a')` passes on every name, like `export *`. */
function forwardedModule({
  parts,
  assigned,
  lineAt,
}: Module): { node: Node; exports: Exported[] } | undefined {
  const own = parts.filter(({ owners }) => owners.includes(DEFAULT_EXPORT));
  const node = own[0]?.node;
  if (
    own.length !== 1 ||
    assigned.size !== 1 ||
    node?.type !== 'ExpressionStatement' ||
    node.expression.type !== 'AssignmentExpression'
  )
    return undefined;
  const value = unwrap(node.expression.right);
  const specifier =
    value.type === 'CallExpression' && dottedName(value.callee) === 'require'
      ? stringValue(value.arguments[0])
      : undefined;
  if (specifier === undefined) return undefined;
  return {
    node,
    exports: ['*', DEFAULT_EXPORT].map((name) => ({
      name,
      target: { specifier, name, line: lineAt(node.start) },
    })),
  };
}

function usesExportsFreely({ parts, text }: Module): boolean {
  return parts.some(
    ({ node, owners }) =>
      owners.includes(EFFECTS) && /\bexports\b/.test(text.slice(node.start, node.end)),
  );
}

/** A component runs all of its script, and whatever its markup names. */
function componentUses(
  { declared, imported, lineAt }: Module,
  { markup, references }: Component,
): Use[] {
  const uses: Use[] = [...declared].map((name) => ({ name, line: 1 }));
  for (const [index, text] of markup.split('\n').entries()) {
    for (const name of namesMentioned(text)) {
      const origin = imported.get(name);
      if (origin) uses.push({ ...origin, line: index + 1 });
    }
  }
  return [
    ...uses,
    ...references.map(({ specifier, offset }) => ({ specifier, name: '*', line: lineAt(offset) })),
  ];
}
