import type { Node } from 'web-tree-sitter';
import type { Embed, FileFacts } from '../facts.ts';
import { lineOf } from '../tree-sitter/grammar.ts';

const DIRECTIVE = '//go:embed ';
const PATTERN = /"([^"]*)"|`([^`]*)`|(\S+)/g;
const WITH_HIDDEN = 'all:';

export function embedsIn(root: Node): Pick<FileFacts, 'embeds'> {
  const embeds = root
    .descendantsOfType('comment')
    .filter(({ text }) => text.startsWith(DIRECTIVE))
    .flatMap((comment) =>
      [...comment.text.slice(DIRECTIVE.length).matchAll(PATTERN)].map(
        ([, quoted, raw, bare]): Embed => {
          const path = quoted ?? raw ?? bare ?? '';
          const line = lineOf(comment);
          return path.startsWith(WITH_HIDDEN)
            ? { path: path.slice(WITH_HIDDEN.length), line, matches: 'all' }
            : { path, line, matches: 'visible' };
        },
      ),
    );
  return embeds.length > 0 ? { embeds } : {};
}
