import type { Node } from 'web-tree-sitter';
import { digest } from '../../../base/hash.ts';
import { type FileFunctions, type FunctionFacts, withIds } from '../functions.ts';
import { field, lastLineOf, lineOf } from '../tree-sitter/grammar.ts';
import { hashOf, statementsByOwner } from './fingerprints.ts';
import { isDocstring } from './top-level.ts';

type Found = Omit<FunctionFacts, 'id'>;

/**
 * A signature and its decorators run where the function is defined, so they count there. A lambda
 * is a part of the code around it.
 */
export function readFunctions(root: Node): FileFunctions {
  const found: Found[] = [];
  const shellOf = (nodes: readonly Node[]): string =>
    hashOf(nodes, nodes.flatMap(statementsOfFunctions));

  const visit = (node: Node, names: string[], mentions: Set<string>, parent?: number): void => {
    if (node.type === 'identifier') mentions.add(node.text);
    if (node.type === 'import_from_statement' && parent === undefined) return;
    const name = node.type.endsWith('_definition') ? field(node, 'name') : undefined;
    const path = name ? [...names, name.text] : names;
    const body = node.type === 'function_definition' ? field(node, 'body') : undefined;
    for (const child of node.namedChildren)
      if (child.id !== name?.id && child.id !== body?.id) visit(child, path, mentions, parent);
    if (!body) return;

    const lines: Found['lines'] = [lineOf(body), lastLineOf(body)];
    const signature = hashOf(node.namedChildren.filter(({ type }) => type === 'parameters'));
    const item: Found = {
      name: path.join('.'),
      hash: digest(signature, shellOf([body])).slice(0, 12),
      mentions: [],
      ...(parent !== undefined && { parent }),
      // Python counts a function from its first decorator.
      line: lineOf(node.parent?.type === 'decorated_definition' ? node.parent : node),
      lines,
      inner: lines,
    };
    const own = new Set<string>();
    visit(body, path, own, found.push(item) - 1);
    item.mentions = [...own];
  };

  const topLevel = new Set<string>();
  visit(root, [], topLevel);
  const owners = [...statementsByOwner(root)];
  const shells = Object.fromEntries(owners.map(([owner, nodes]) => [owner, shellOf(nodes)]));
  const onLoad = owners
    .filter(([, nodes]) => nodes.some(({ type }) => type !== 'function_definition'))
    .map(([owner]) => `${owner} ${shells[owner]}`);
  return {
    functions: withIds(found),
    topLevel: { hash: digest(...onLoad).slice(0, 12), mentions: [...topLevel] },
    shells,
  };
}

/** A docstring is left, since it can be read without a call. */
function statementsOfFunctions(node: Node): Node[] {
  return node
    .descendantsOfType('function_definition')
    .flatMap((inner) => field(inner, 'body')?.children ?? [])
    .filter((statement) => !isDocstring(statement));
}
