import { count } from '../../base/wording.ts';
import type { NotesResult } from '../../commands/notes.ts';
import type { OutlineResult, UnfoldResult } from '../../commands/outline.ts';
import type { RefsResult } from '../../commands/refs.ts';
import type { SearchResult } from '../../commands/search.ts';
import { signatureLines, withPropertiesJoined } from '../../query/signatures.ts';
import { blindSpotSection } from './blind-spots.ts';
import {
  andMore,
  columns,
  indent,
  page,
  printable,
  type Screen,
  section,
  shortList,
  snapshotName,
} from './screen.ts';

function range({
  path,
  line,
  endLine = line,
}: {
  path: string;
  line: number;
  endLine?: number;
}): string {
  return `${path}:L${line}${endLine > line ? `-L${endLine}` : ''}`;
}

export function searchText(result: SearchResult, screen: Screen): string {
  const { results, total } = result;
  const rows = results.flatMap((hit) => [
    `${range(hit)}  ${screen.paint('bold', hit.parent ? `${hit.parent}: ${hit.signature}` : hit.signature)}`,
    ...indent([
      screen.paint(
        'dim',
        [...new Set([hit.kind, hit.layer, hit.reason])].filter(Boolean).join(', ') +
          (hit.summary ? `. ${hit.summary}` : ''),
      ),
    ]),
  ]);
  const none = `Nothing matches in the ${snapshotName(result)}. --tests includes tests, and --kind text searches every line.`;
  const folded = (result.files ?? []).map(({ path, symbols }) => [
    screen.paint('bold', path),
    ...signatureLines(withPropertiesJoined(symbols)),
  ]);
  return page(
    total > 0 ? [...rows, ...andMore(screen, total - results.length)] : [none],
    ...folded,
  );
}

export function outlineText({ path, lines, symbols }: OutlineResult, screen: Screen): string {
  return page([
    screen.paint('bold', `${path}, ${count(lines, 'line')}`),
    ...signatureLines(withPropertiesJoined(symbols)),
  ]);
}

export function unfoldText({ symbols }: UnfoldResult): string {
  return page(
    ...symbols.map(({ path, startLine, endLine, source }) => [
      range({ path: printable(path), line: startLine, endLine }),
      source,
    ]),
  );
}

export function refsText({ definitions, blindSpots }: RefsResult, screen: Screen): string {
  return page(
    ...definitions.map((definition) => {
      const { signature, uses, relatedTypes, searched } = definition;
      const rows = shortList(screen, uses, (shown) =>
        columns(
          shown.map((use) => [range(use), use.kind, use.text]),
          'lll',
        ),
      );
      return [
        `${range(definition)}  ${screen.paint('bold', signature)}`,
        ...(uses.length > 0
          ? section(screen, count(uses.length, 'use'), rows)
          : [blindSpots.length > 0 ? 'No use can be seen.' : 'No use found.']),
        ...section(
          screen,
          'Related types',
          columns(
            relatedTypes.map((type) => [range(type), type.signature]),
            'll',
          ),
        ),
        screen.paint('dim', `Searched ${count(searched.files, 'file')} ${searched.description}.`),
      ];
    }),
    blindSpotSection(screen, blindSpots),
  );
}

const DONE = {
  add: 'Added',
  link: 'Added',
  confirm: 'Confirmed',
  remove: 'Removed',
  list: '',
  search: '',
};

export function notesText({ action, notes }: NotesResult, screen: Screen): string {
  if (notes.length === 0) return action === 'remove' ? 'Removed.\n' : 'No notes.\n';
  return page(
    ...notes.map(({ id, text, relation, cites }) => [
      `${DONE[action]} ${screen.paint('bold', id)}  ${text}`.trimStart(),
      ...indent(
        cites.map((cite, at) =>
          [
            at === 1 && relation,
            range(cite),
            cite.symbol,
            cite.state !== 'current' && screen.paint('yellow', cite.state),
          ]
            .filter(Boolean)
            .join('  '),
        ),
      ),
    ]),
  );
}
