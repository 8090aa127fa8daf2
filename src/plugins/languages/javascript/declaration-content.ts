import type { Class, Node } from 'oxc-parser';
import type { Declaration } from '../symbols.ts';
import { accessesIn, classFacts, plainMethods } from './methods.ts';
import type { Module } from './module.ts';
import { referencesIn } from './references.ts';
import { plainProperties } from './top-level.ts';
import { isErased } from './type-positions.ts';

export type Content = Omit<Declaration, 'name' | 'ranges'>;

/** What one piece of a module's top level uses, and from which of its members. */
export function contentOf(node: Node, module: Module): Content {
  if (node.type === 'ClassDeclaration') return contentOfClass(node, module);
  const accesses = accessesIn(node, module.lineAt);
  const uses = referencesIn(node, module);
  const properties = plainProperties(node, module.text);
  if (!properties) {
    const isHoisted = node.type === 'FunctionDeclaration' || isErased(node);
    return { uses, accesses, ...(isHoisted && { isHoisted }) };
  }
  const ofProperties = properties.flatMap(({ name, node: property }) =>
    referencesIn(property, module).flatMap((use) => (use.asType ? [] : { ...use, within: name })),
  );
  return { uses: [...uses.filter(({ asType }) => asType), ...ofProperties], accesses };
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
