import type { Node } from 'web-tree-sitter';
import { append, groupBy } from '../../../base/collections.ts';
import { digest } from '../../../base/hash.ts';
import type { Fingerprint, MemberFingerprint } from '../symbols.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { contractOf } from './contract.ts';
import { decoratorsOf, isInertDecorator } from './decorators.ts';
import { nameOfMember, statementsOfClass } from './methods.ts';
import { definitionIn, isDocstring, splitTopLevel } from './top-level.ts';

const LAYOUT = /^(comment|line_continuation|,|\(|\)|string_end)$/;

/**
 * The tree as text, without comments, docstrings, quotes or the parentheses that a formatter adds.
 */
function serialize(node: Node, without: ReadonlySet<number | undefined>): string {
  if (LAYOUT.test(node.type) || without.has(node.id) || (isDocstring(node) && !isHandedOn(node)))
    return '';
  if (node.type === 'string_start') return node.text.replace(/['"]/g, '').toLowerCase();
  if (node.childCount === 0 || node.type === 'string_content')
    return `${node.text.length}:${node.text}`;
  const inner = node.children.map((child) => serialize(child, without)).join('');
  return node.type === 'parenthesized_expression' ? inner : `(${node.type}${inner})`;
}

/** A decorator may make help or a schema of a function's docstring, as Click and FastAPI do. */
function isHandedOn(docstring: Node): boolean {
  const statement = docstring.parent?.parent?.parent;
  return statement ? !decoratorsOf(statement).every(isInertDecorator) : false;
}

export function hashOf(nodes: readonly Node[], without: readonly Node[] = []): string {
  const skipped = new Set(
    [...without, ...nodes.map((node) => field(definitionIn(node), 'name'))].map((node) => node?.id),
  );
  return digest(...nodes.map((node) => serialize(node, skipped))).slice(0, 12);
}

function membersOf(nodes: readonly Node[]): Fingerprint['members'] {
  const methods = nodes
    .flatMap((node) => statementsOfClass(definitionIn(node)))
    .filter((statement) => nameOfMember(statement) !== undefined);
  const [first] = nodes;
  if (!first || methods.length === 0) return undefined;
  const member = (hash: string, at: Node): MemberFingerprint => ({
    runtime: hash,
    whole: hash,
    line: lineOf(at),
  });
  const byName = [...groupBy(methods, (method) => nameOfMember(method) ?? '')];
  return Object.fromEntries([
    ['', member(hashOf(nodes, methods), first)],
    ...byName.map(([name, parts]) => [name, member(hashOf(parts), parts[0])]),
  ]);
}

export function statementsByOwner(root: Node): Map<string, Node[]> {
  const byOwner = new Map<string, Node[]>();
  for (const { node, owners } of splitTopLevel(root))
    for (const owner of owners) append(byOwner, owner, node);
  return byOwner;
}

export function readFingerprints(root: Node): Record<string, Fingerprint> {
  const fingerprintOf = (owner: string, nodes: Node[]): Fingerprint => {
    const whole = hashOf(nodes);
    const members = membersOf(nodes);
    return {
      runtime: whole,
      whole,
      surface: '',
      contract: contractOf(owner, nodes),
      ...(members && { members }),
    };
  };
  return Object.fromEntries(
    [...statementsByOwner(root)].map(([owner, nodes]) => [owner, fingerprintOf(owner, nodes)]),
  );
}
