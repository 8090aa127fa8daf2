import type { Comment, Node, Program } from 'oxc-parser';
import { lineFinder } from '../../../base/text.ts';
import { EFFECTS } from '../symbols.ts';
import type { Component } from './components.ts';
import type { ScriptDialect } from './definition.ts';
import { parse } from './parse.ts';
import { splitSource } from './read.ts';
import type { ModuleScope } from './references.ts';
import { readStaticImports, type StaticImports } from './static-imports.ts';
import { type Imported, moduleBindings } from './surroundings.ts';
import { dottedName, keyName, stringValue, unwrap } from './syntax.ts';
import { splitTopLevel, type TopLevel } from './top-level.ts';

/** A parsed file, with its top level sorted into imports and declarations. */
export interface Module extends TopLevel, ModuleScope, StaticImports {
  program: Program;
  text: string;
  comments: Comment[];
  /** Whether it is TypeScript. */
  isTyped: boolean;
  /** Set for a Vue, Svelte or Astro file. */
  component: Component | undefined;
}

/** Undefined for a file with a syntax error. */
export function readModule(text: string, dialect: ScriptDialect): Module | undefined {
  const source = splitSource(text, dialect);
  const parsed = parse(source.script, source.syntax);
  if (!('program' in parsed)) return undefined;
  const { program } = parsed;
  const lineAt = lineFinder(text);
  const statics = readStaticImports(program, source.script, lineAt);
  const imported = new Map<string, Imported>();
  for (const [local, { fact, index }] of statics.bindings)
    imported.set(local, { specifier: fact.specifier, name: fact.names[index] ?? '*' });

  const top = splitTopLevel(program);
  const exportedLocals = new Set(
    program.body.flatMap((node) =>
      node.type === 'ExportNamedDeclaration' && node.declaration?.type === 'VariableDeclaration'
        ? node.declaration.declarations
        : [],
    ),
  );
  // `const a = require('./a')` is an import by another syntax, unless the variable is exported or
  // assigned again.
  top.parts = top.parts.filter(({ node, owners }) => {
    const isAlone = (): boolean =>
      top.parts.every(
        (other) => other.node === node || !other.owners.some((owner) => owners.includes(owner)),
      );
    const bindings =
      node.type === 'VariableDeclarator' && !exportedLocals.has(node)
        ? requiredBindings(node.id, node.init)
        : undefined;
    if (!bindings || !isAlone()) return true;
    for (const [local, origin] of bindings) imported.set(local, origin);
    return false;
  });
  const declared = new Set(
    top.parts.flatMap(({ owners }) => owners).filter((owner) => owner !== EFFECTS),
  );
  return {
    ...top,
    ...statics,
    program,
    text,
    comments: parsed.comments,
    isTyped: source.syntax !== 'js',
    declared,
    imported,
    lineAt,
    component: source.script === text ? undefined : source,
  };
}

function requiredBindings(pattern: Node, init: Node | null): [string, Imported][] | undefined {
  let value = init && unwrap(init);
  const name = value?.type === 'MemberExpression' ? keyName(value.property, value.computed) : '*';
  if (value?.type === 'MemberExpression') value = unwrap(value.object);
  const awaited = value?.type === 'AwaitExpression' ? value.argument : undefined;
  const required =
    value?.type === 'CallExpression' && dottedName(value.callee) === 'require'
      ? value.arguments[0]
      : undefined;
  const specifier = stringValue(awaited?.type === 'ImportExpression' ? awaited.source : required);
  return specifier === undefined || name === undefined
    ? undefined
    : moduleBindings(pattern, specifier, name);
}
