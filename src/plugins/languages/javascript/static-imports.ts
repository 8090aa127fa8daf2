import type { Node, Program } from 'oxc-parser';
import type { ImportFact, NameUse } from '../facts.ts';
import { keyName } from './syntax.ts';

/** A local name that an import statement introduces: the `index`th name of `fact`. */
export interface Binding {
  fact: ImportFact & { uses: NameUse[] };
  index: number;
}

export interface StaticImports {
  imports: ImportFact[];
  bindings: Map<string, Binding>;
}

type Named = { name: string; local?: string; use: NameUse };

/** Flow also has `import typeof`. */
function isTypeKind(kind: string | null | undefined): boolean {
  return kind === 'type' || kind === 'typeof';
}

/**
 * The import and re-export statements of a module. Every name starts as unused, until the walk sees
 * it.
 */
export function readStaticImports(
  program: Program,
  text: string,
  lineAt: (offset: number) => number,
): StaticImports {
  const imports: StaticImports['imports'] = [];
  const bindings = new Map<string, Binding>();
  const add = (node: Node, specifier: string, typeOnly: boolean, named: Named[]): ImportFact => {
    const fact: Binding['fact'] = {
      specifier,
      line: lineAt(node.start),
      kind: typeOnly ? 'type' : 'load',
      names: named.map(({ name }) => name),
      uses: named.map(({ use }) => use),
    };
    for (const [index, { local }] of named.entries())
      if (local) bindings.set(local, { fact, index });
    imports.push(fact);
    return fact;
  };

  const read = (node: Node, exported: boolean): void => {
    if (node.type === 'ImportDeclaration') {
      const named = node.specifiers.map((part): Named => {
        const local = part.local.name;
        if (part.type !== 'ImportSpecifier')
          return {
            name: part.type === 'ImportDefaultSpecifier' ? 'default' : '*',
            local,
            use: 'none',
          };
        return {
          name: keyName(part.imported) ?? '',
          local,
          use: isTypeKind(part.importKind) ? 'marked' : 'none',
        };
      });
      const fact = add(node, node.source.value, isTypeKind(node.importKind), named);
      if (node.phase) fact.kind = node.phase === 'defer' ? 'deferred' : 'asset';
      // `import './a'` always stays, while `import {} from './a'` may be erased. Their trees are
      // the same.
      if (named.length === 0 && !text.slice(node.start, node.source.start).includes('{'))
        delete fact.uses;
    } else if (node.type === 'ExportAllDeclaration') {
      add(node, node.source.value, isTypeKind(node.exportKind), [{ name: '*', use: 'value' }]);
    } else if (node.type === 'ExportNamedDeclaration' && node.source) {
      const named = node.specifiers.map(
        (part): Named => ({
          name: part.local ? (keyName(part.local) ?? '') : '*',
          use: isTypeKind(part.exportKind) ? 'marked' : 'passed',
        }),
      );
      add(node, node.source.value, isTypeKind(node.exportKind), named);
    } else if (node.type === 'ExportNamedDeclaration' && node.declaration) {
      read(node.declaration, true);
    } else if (
      node.type === 'TSImportEqualsDeclaration' &&
      node.moduleReference.type === 'TSExternalModuleReference'
    ) {
      const named: Named = { name: '*', local: node.id.name, use: exported ? 'value' : 'none' };
      add(node, node.moduleReference.expression.value, isTypeKind(node.importKind), [named]).via =
        'require';
    }
  };
  for (const statement of program.body) read(statement, false);
  return { imports, bindings };
}

const STRENGTH: Record<NameUse, number> = { none: 0, metadata: 1, passed: 2, value: 3, marked: 4 };

export function isNewUse({ fact, index }: Binding, use: NameUse): boolean {
  return STRENGTH[use] > STRENGTH[fact.uses[index] ?? 'none'];
}

export function recordUse(binding: Binding | undefined, use: NameUse): void {
  if (binding && isNewUse(binding, use)) binding.fact.uses[binding.index] = use;
}
