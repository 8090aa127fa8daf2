import type { Node } from 'web-tree-sitter';
import { append } from '../../../base/collections.ts';
import { digest } from '../../../base/hash.ts';
import type { Fingerprint } from '../symbols.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { contractOf } from './contract.ts';
import { definitionIn, isDocstring, splitTopLevel } from './top-level.ts';

const LAYOUT = /^(comment|line_continuation|,|\(|\)|string_end)$/;

/**
 * The tree as text, without comments, docstrings, quotes or the parentheses that a formatter adds.
 */
function serialize(node: Node, without?: number): string {
  if (LAYOUT.test(node.type) || node.id === without || isDocstring(node)) return '';
  if (node.type === 'string_start') return node.text.replace(/['"]/g, '').toLowerCase();
  if (node.childCount === 0 || node.type === 'string_content')
    return `${node.text.length}:${node.text}`;
  const inner = node.children.map((child) => serialize(child, without)).join('');
  return node.type === 'parenthesized_expression' ? inner : `(${node.type}${inner})`;
}

function hashOf(nodes: readonly Node[]): string {
  return digest(
    ...nodes.map((node) => serialize(node, field(definitionIn(node), 'name')?.id)),
  ).slice(0, 12);
}

export function readFingerprints(root: Node): Record<string, Fingerprint> {
  const byOwner = new Map<string, Node[]>();
  for (const { node, owners } of splitTopLevel(root))
    for (const owner of owners) append(byOwner, owner, node);
  const fingerprintOf = (owner: string, nodes: Node[]): Fingerprint => {
    const whole = hashOf(nodes);
    const definition = definitionIn(nodes.at(-1) as Node);
    const statements =
      definition.type === 'class_definition'
        ? (field(definition, 'body')?.namedChildren ?? [])
        : [];
    const methods = statements
      .map((node) => ({ node, name: field(definitionIn(node), 'name')?.text }))
      .filter((method) => method.name !== undefined);
    const members = methods.map(({ node, name }) => [
      name,
      { runtime: hashOf([node]), whole: hashOf([node]), line: lineOf(node) },
    ]);
    return {
      runtime: whole,
      whole,
      surface: '',
      contract: contractOf(owner, nodes),
      ...(members.length > 0 && { members: Object.fromEntries(members) }),
    };
  };
  return Object.fromEntries(
    [...byOwner].map(([owner, nodes]) => [owner, fingerprintOf(owner, nodes)]),
  );
}
