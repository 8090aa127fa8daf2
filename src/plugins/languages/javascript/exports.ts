import type { Node, Program } from 'oxc-parser';
import type { ExportFact } from '../facts.ts';
import { valuesDeclaredBy } from './scopes.ts';
import type { Binding } from './static-imports.ts';
import { type Call, dottedName, keyName, propertyNames, stringValue, unwrap } from './syntax.ts';

type Declared = { name: string; kind: ExportFact['kind'] };

const TYPE_DECLARATIONS = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TypeAlias',
  'OpaqueType',
  'InterfaceDeclaration',
]);

function declaredBy(node: Node): Declared[] {
  const values = valuesDeclaredBy(node);
  const kind = node.type === 'TSEnumDeclaration' && node.const ? 'const-enum' : 'value';
  if (values.length > 0) return values.map((name) => ({ name, kind }));
  const name = 'id' in node && node.id ? keyName(node.id) : undefined;
  return name === undefined ? [] : [{ name, kind: holdsOnlyTypes(node) ? 'type' : 'value' }];
}

function holdsOnlyTypes(node: Node): boolean {
  if (node.type === 'ExportNamedDeclaration')
    return node.declaration !== null && holdsOnlyTypes(node.declaration);
  return node.type === 'TSModuleDeclaration'
    ? (node.body?.body.every(holdsOnlyTypes) ?? false)
    : TYPE_DECLARATIONS.has(node.type);
}

/** What a module's `export` statements offer. */
export function readExports(
  program: Program,
  bindings: ReadonlyMap<string, Binding>,
  lineAt: (offset: number) => number,
): ExportFact[] {
  let locals: Declared[] | undefined;
  const meaningOf = (local: string): Pick<ExportFact, 'kind' | 'from'> => {
    const binding = bindings.get(local);
    if (binding) {
      const { fact, index } = binding;
      const kind = fact.kind === 'type' || fact.uses[index] === 'marked' ? 'type' : 'value';
      return { kind, from: { specifier: fact.specifier, name: fact.names[index] ?? '*' } };
    }
    locals ??= program.body.flatMap((node) =>
      declaredBy(node.type === 'ExportNamedDeclaration' ? (node.declaration ?? node) : node),
    );
    const kinds = locals.filter(({ name }) => name === local).map(({ kind }) => kind);
    return { kind: kinds.includes('value') ? 'value' : (kinds[0] ?? 'value') };
  };

  return program.body.flatMap((node): ExportFact[] => {
    const line = lineAt(node.start);
    if (node.type === 'ExportDefaultDeclaration' || node.type === 'TSExportAssignment') {
      const value = node.type === 'TSExportAssignment' ? node.expression : node.declaration;
      const meaning =
        value.type === 'Identifier'
          ? meaningOf(value.name)
          : ({ kind: holdsOnlyTypes(value) ? 'type' : 'value' } as const);
      return [{ name: 'default', line, ...meaning }];
    }
    if (node.type === 'ExportAllDeclaration') {
      const name = node.exported ? (keyName(node.exported) ?? '') : '*';
      return [
        {
          name,
          line,
          kind: node.exportKind === 'type' ? 'type' : 'value',
          from: { specifier: node.source.value, name: '*' },
        },
      ];
    }
    if (node.type !== 'ExportNamedDeclaration') return [];
    if (node.declaration)
      return declaredBy(node.declaration).map(({ name, kind }) => ({ name, line, kind }));
    return node.specifiers.map((part) => {
      const local = part.local ? (keyName(part.local) ?? '') : '*';
      const meaning = node.source
        ? ({ kind: 'value', from: { specifier: node.source.value, name: local } } as const)
        : meaningOf(local);
      const marked = node.exportKind === 'type' || part.exportKind === 'type';
      return {
        name: keyName(part.exported) ?? '',
        line: lineAt(part.start),
        ...meaning,
        ...(marked && { kind: 'type' as const }),
      };
    });
  });
}

/** The names that an assignment to `module.exports` or `exports` offers. */
export function assignedExports(target: Node, value: Node): { name: string; node: Node }[] {
  const [whole, name] =
    /^(?:module\.exports|exports)(?:\.([^.]+))?$/.exec(dottedName(target)) ?? [];
  if (name !== undefined) return name === '__esModule' ? [] : [{ name, node: target }];
  if (whole !== 'module.exports') return [];
  const object = unwrap(value);
  return object.type === 'ObjectExpression'
    ? propertyNames(object)
    : [{ name: 'default', node: target }];
}

/** The name that `Object.defineProperty(exports, 'name', …)` offers. */
export function definedExports(call: Call): { name: string; node: Node }[] {
  const [target, key] = call.arguments;
  const name = stringValue(key);
  if (
    !target ||
    name === undefined ||
    name === '__esModule' ||
    dottedName(call.callee) !== 'Object.defineProperty'
  )
    return [];
  return /^(module\.)?exports$/.test(dottedName(target)) ? [{ name, node: call }] : [];
}
