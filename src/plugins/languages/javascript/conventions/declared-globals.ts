import type { Node } from 'oxc-parser';
import type { DeclaredGlobal, Namespace } from '../../conventions.ts';
import { eachChild } from '../children.ts';
import type { ScriptDialect } from '../definition.ts';
import { readModule } from '../module.ts';
import { keyName, stringValue } from '../syntax.ts';

export function readDeclaredGlobals(text: string, dialect: ScriptDialect): DeclaredGlobal[] {
  const globals: DeclaredGlobal[] = [];
  const visit = (node: Node): void => {
    globals.push(...globalsOf(node));
    eachChild(node, visit);
  };
  const module = readModule(text, dialect);
  if (module) visit(module.program);
  return globals;
}

function globalsOf(node: Node): DeclaredGlobal[] {
  if (node.type === 'TSInterfaceDeclaration' && node.id.name === 'GlobalComponents') {
    return node.body.body.flatMap((member) =>
      member.type === 'TSPropertySignature'
        ? declared('component', keyName(member.key), member.typeAnnotation?.typeAnnotation)
        : [],
    );
  }
  if (node.type !== 'TSModuleDeclaration' || node.kind !== 'global') return [];
  return node.body.body.flatMap((statement): DeclaredGlobal[] => {
    if (statement.type === 'VariableDeclaration') {
      return statement.declarations.flatMap(({ id }) =>
        declared('binding', keyName(id), id.typeAnnotation?.typeAnnotation),
      );
    }
    if (statement.type !== 'ExportNamedDeclaration' || !statement.source) return [];
    const specifier = statement.source.value;
    return statement.specifiers.map(({ local, exported }) => ({
      space: 'binding',
      name: keyName(exported) ?? '',
      specifier,
      exported: keyName(local) ?? '',
    }));
  });
}

/** The type is `typeof import('./a')['b']`, `typeof import('./a').b` or the whole module. */
function declared(
  space: Namespace,
  name: string | undefined,
  type: Node | undefined,
): DeclaredGlobal[] {
  const isIndexed = type?.type === 'TSIndexedAccessType';
  const query = isIndexed ? type.objectType : type;
  const imported = query?.type === 'TSTypeQuery' ? query.exprName : undefined;
  if (!name || imported?.type !== 'TSImportType') return [];
  const index = isIndexed && type.indexType.type === 'TSLiteralType' && type.indexType.literal;
  const member = index || imported.qualifier;
  const exported = (member && keyName(member)) ?? '*';
  return [{ space, name, specifier: stringValue(imported.source) ?? '', exported }];
}
