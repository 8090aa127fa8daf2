import type { Node } from 'web-tree-sitter';
import type { FileFacts } from '../facts.ts';
import { mergedNames } from '../names.ts';
import type { WithTree } from '../tree-sitter/grammar.ts';
import { firstMentions } from '../tree-sitter/reader.ts';
import { withBranch } from './branches.ts';
import { csharpNames } from './names.ts';

export function csharpFacts(root: Node, text: string, withTree: WithTree): Partial<FileFacts> {
  const parts =
    root.hasError && text.includes('#if')
      ? (['if', 'else'] as const).map((kept) => withTree(withBranch(text, kept), csharpNames))
      : [csharpNames(root)];
  return {
    imports: firstMentions(parts.flatMap(({ imports }) => imports)).sort((a, b) => a.line - b.line),
    names: mergedNames(parts.map(({ names }) => names)),
    ...(parts.some(({ holdsTests }) => holdsTests) && { holdsTests: true }),
  };
}
