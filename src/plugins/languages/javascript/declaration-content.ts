import type { Class, Node } from 'oxc-parser';
import type { Declaration } from '../symbols.ts';
import { accessesIn, classFacts, plainMethods } from './methods.ts';
import type { Module } from './module.ts';
import { referencesIn } from './references.ts';
import { dottedName, unwrap } from './syntax.ts';
import { plainProperties } from './top-level.ts';
import { isErased } from './type-positions.ts';

const PLAIN_VALUES = /^(Literal|TemplateLiteral|Identifier|MemberExpression|BinaryExpression)$/;

export type Content = Omit<Declaration, 'name' | 'ranges'>;

/** What one piece of a module's top level uses, and from which of its members. */
export function contentOf(node: Node, module: Module): Content {
  if (node.type === 'ClassDeclaration') return contentOfClass(node, module);
  const accesses = accessesIn(node, module.lineAt);
  const uses = referencesIn(node, module);
  const properties = plainProperties(node, module.text);
  const data = isData(node) && ({ isData: true } as const);
  if (!properties) {
    const isHoisted = node.type === 'FunctionDeclaration' || isErased(node);
    return { uses, accesses, ...(isHoisted && { isHoisted }), ...data };
  }
  const ofProperties = properties.flatMap(({ name, node: property }) =>
    referencesIn(property, module).flatMap((use) => (use.asType ? [] : { ...use, within: name })),
  );
  return { uses: [...uses.filter(({ asType }) => asType), ...ofProperties], accesses, ...data };
}

function isData(wrapped: Node | null): boolean {
  const node = wrapped && unwrap(wrapped);
  switch (node?.type) {
    case 'VariableDeclarator':
      return isData(node.init);
    case 'ExpressionStatement':
      return isData(node.expression);
    case 'AssignmentExpression':
      return isData(node.right);
    case 'Property':
      return isData(node.value);
    case 'SpreadElement':
    case 'UnaryExpression':
      return isData(node.argument);
    case 'ObjectExpression':
      return node.properties.every(isData);
    case 'ArrayExpression':
      return node.elements.every(isData);
    case 'NewExpression':
      return /^(Map|Set|RegExp)$/.test(dottedName(node.callee)) && node.arguments.every(isData);
    default:
      return PLAIN_VALUES.test(node?.type ?? '');
  }
}

function contentOfClass(node: Class, module: Module): Content {
  const methods = plainMethods(node);
  const taken = new Set(methods.map((method) => method.node));
  const others = node.body.body.filter((member) => !taken.has(member));
  const rest: Class = { ...node, body: { ...node.body, body: others } };
  const collect = <Item>(itemsIn: (piece: Node) => Item[]): Item[] => [
    ...itemsIn(rest),
    ...methods.flatMap(({ name, node: method }) =>
      itemsIn(method).map((item) => ({ ...item, inMethod: name })),
    ),
  ];
  return {
    uses: collect((piece) => referencesIn(piece, module)).sort((a, b) => a.line - b.line),
    accesses: collect((piece) => accessesIn(piece, module.lineAt)),
    ofClass: classFacts(node, (base) => referencesIn(base, module)),
    ...((node.decorators ?? []).length > 0 && { isHandedOver: true }),
  };
}
