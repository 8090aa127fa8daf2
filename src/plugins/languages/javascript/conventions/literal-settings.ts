import type { Node } from 'oxc-parser';
import type { LiteralSettings, Namespace } from '../../conventions.ts';
import { eachChild } from '../children.ts';
import type { ScriptDialect } from '../definition.ts';
import { type Module, readModule } from '../module.ts';
import { HOLE, pathText } from '../path-expressions.ts';
import { dottedName, keyName, stringValue, unwrap } from '../syntax.ts';

type Global = LiteralSettings['globals'][number];

export function readLiteralSettings(text: string, dialect: ScriptDialect): LiteralSettings {
  const settings: LiteralSettings = { calls: [], globals: [] };
  const module = readModule(text, dialect);
  if (!module) return settings;
  const visit = (node: Node): void => {
    if (node.type === 'ExportDefaultDeclaration') settings.exported = configIn(node.declaration);
    if (node.type === 'AssignmentExpression' && dottedName(node.left) === 'module.exports')
      settings.exported = configIn(node.right);
    if (node.type === 'CallExpression') {
      const specifier = moduleOf(node.callee, module);
      if (specifier) settings.calls.push({ specifier, options: literalOf(node.arguments[0]) });
    }
    if (dialect === 'dts') settings.globals.push(...globalsOf(node));
    eachChild(node, visit);
  };
  visit(module.program);
  return settings;
}

function configIn(wrapped: Node): unknown {
  const node = unwrap(wrapped);
  return literalOf(node.type === 'CallExpression' ? node.arguments[0] : node);
}

function literalOf(wrapped: Node | null | undefined): unknown {
  const node = wrapped ? unwrap(wrapped) : undefined;
  if (node?.type === 'Literal' && typeof node.value === 'boolean') return node.value;
  if (node?.type === 'ArrayExpression')
    return node.elements.map(literalOf).filter((item) => item !== undefined);
  if (node?.type === 'ObjectExpression') {
    return Object.fromEntries(
      node.properties.flatMap((part) =>
        part.type === 'Property'
          ? [[keyName(part.key, part.computed) ?? '', literalOf(part.value)]]
          : [],
      ),
    );
  }
  const text = pathText(node);
  return text.includes(HOLE) ? undefined : text;
}

/** Where the function comes from: an import, or a `require` on the spot. */
function moduleOf(callee: Node, module: Module): string | undefined {
  if (callee.type === 'MemberExpression') return moduleOf(callee.object, module);
  if (callee.type === 'Identifier') return module.imported.get(callee.name)?.specifier;
  const isRequire = callee.type === 'CallExpression' && dottedName(callee.callee) === 'require';
  return isRequire ? stringValue(callee.arguments[0]) : undefined;
}

function globalsOf(node: Node): Global[] {
  if (node.type === 'TSInterfaceDeclaration' && node.id.name === 'GlobalComponents') {
    return node.body.body.flatMap((member) =>
      member.type === 'TSPropertySignature'
        ? declared('component', keyName(member.key), member.typeAnnotation?.typeAnnotation)
        : [],
    );
  }
  if (node.type !== 'TSModuleDeclaration' || node.kind !== 'global') return [];
  return node.body.body.flatMap((statement): Global[] => {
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
function declared(space: Namespace, name: string | undefined, type: Node | undefined): Global[] {
  const isIndexed = type?.type === 'TSIndexedAccessType';
  const query = isIndexed ? type.objectType : type;
  const imported = query?.type === 'TSTypeQuery' ? query.exprName : undefined;
  if (!name || imported?.type !== 'TSImportType') return [];
  const index = isIndexed && type.indexType.type === 'TSLiteralType' && type.indexType.literal;
  const member = index || imported.qualifier;
  const exported = (member && keyName(member)) ?? '*';
  return [{ space, name, specifier: stringValue(imported.source) ?? '', exported }];
}
