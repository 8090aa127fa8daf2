import type { Node } from 'oxc-parser';
import { append } from '../../../base/collections.ts';
import type { MemberFingerprint } from '../symbols.ts';
import { EFFECTS, type Fingerprint } from '../symbols.ts';
import { contractOf, memberName, membersOf } from './contract.ts';
import type { Module } from './module.ts';
import { shapeContext } from './shape-context.ts';
import { DEFAULT_EXPORT, plainProperties } from './top-level.ts';
import { hashOf } from './tree-hash.ts';
import { isErased } from './type-positions.ts';
import { typeShape } from './type-shapes.ts';

/** The comments that change what runs. */
const PRAGMA = /@(?:(?:vitest|jest)-environment|jsx\w*)[ \t]+[^\s*]+/g;

function withoutMembers(node: Node): Node {
  return membersOf(node)
    ? ({ ...node, body: { type: 'ClassBody', body: [] } } as unknown as Node)
    : node;
}

/** The code of each declaration, without its own name. */
export function piecesByOwner(module: Module): Map<string, (Node | string)[]> {
  const { parts, imports, component, text } = module;
  const byOwner = new Map<string, (Node | string)[]>();
  const add = (owner: string, node: Node | string): void => {
    append(byOwner, owner, node);
  };
  // Which files they lead to is compared elsewhere, so that a move does not count. Their order is
  // compared here.
  for (const { names, specifier } of imports)
    if (names.length === 0) add(EFFECTS, `import ${specifier.slice(specifier.lastIndexOf('/'))};`);
  for (const [pragma] of text.matchAll(PRAGMA)) add(EFFECTS, pragma.replace(/\s+/, ' '));
  for (const { node, owners } of parts) {
    const id =
      'id' in node && node.id?.type === 'Identifier' ? { id: { ...node.id, name: '' } } : undefined;
    for (const owner of owners) add(owner, { ...node, ...id } as Node);
  }
  if (component) {
    const outsideScripts = text
      .split('')
      .filter((_, at) => component.script[at] !== text[at])
      .join('');
    add(DEFAULT_EXPORT, outsideScripts.replace(/<!--[\s\S]*?-->/g, '').replace(/\s+/g, ''));
  }

  return byOwner;
}

/**
 * By the name of each declaration. Its own name is left out, so that a renamed declaration can be
 * recognised.
 */
export function readFingerprints(module: Module): Record<string, Fingerprint> {
  const { text, lineAt } = module;
  const context = shapeContext(module, typeShape);
  const fingerprintOf = (owner: string, pieces: (Node | string)[]): Fingerprint => {
    const nodes = pieces.filter((piece) => typeof piece !== 'string');
    const fingerprint = {
      runtime: hashOf(pieces, 'runtime'),
      whole: hashOf(pieces, 'whole'),
      surface: hashOf(nodes, 'surface'),
      contract: contractOf(owner, nodes, context),
    };
    const [only, other] = nodes;
    const properties = only && !other ? plainProperties(only, text) : undefined;
    if (!properties && !nodes.some(membersOf)) return fingerprint;
    const annotation = only?.type === 'VariableDeclarator' ? [only.id] : [];
    const members = new Map<string, Node[]>([
      ['', properties ? annotation : nodes.map(withoutMembers)],
    ]);
    for (const member of nodes.flatMap((node) => membersOf(node) ?? []))
      append(members, memberName(member), member);
    for (const { name, node } of properties ?? []) append(members, name, node);
    const describe = (list: Node[]): MemberFingerprint => ({
      runtime: hashOf(nodes.every(isErased) ? [] : list, 'runtime'),
      whole: hashOf(list, 'whole'),
      line: lineAt(list[0]?.start ?? 0),
    });
    return {
      ...fingerprint,
      ...(properties && { isPlainObject: true }),
      members: Object.fromEntries([...members].map(([name, list]) => [name, describe(list)])),
    };
  };
  return Object.fromEntries(
    [...piecesByOwner(module)].map(([owner, pieces]) => [owner, fingerprintOf(owner, pieces)]),
  );
}
