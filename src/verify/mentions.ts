import { fencedLines } from '../plugins/languages/markdown/blocks.ts';

/** A path that a document names, with or without lines. */
export interface Mention {
  /** The line of the document. */
  line: number;
  /** Where `text` starts in the document. */
  offset: number;
  text: string;
  path: string;
  lines?: [number, number];
  /** From `path:L10@commit`, which overrules the commit of the document. */
  commit?: string;
  /**
   * `link` starts at the document's folder. `guess` may be no path at all, like `example.com:8080`
   * or `and/or.x`.
   */
  form: 'citation' | 'link' | 'guess';
}

/** A line outside code fences. */
export interface ProseLine {
  line: number;
  offset: number;
  text: string;
}

const HEADER_LINES = 20;
const PIECE = /`([^`\n]+)`|\]\(<?([^()\s<>]+)>?(?:\s+"[^"]*")?\)|[^\s`()[\]<>|*,;"']+/g;
const CITATION = /^(.+?)(?::|#(?=L))(L?)(\d+)(?:[-–]L?(\d+))?(?::\d+)?(?:@([0-9a-f]{7,64}))?$/;
const NO_PATH =
  /^[a-z][\w+.-]*:(?!L?\d)|^\/\/|^\/?(?:[a-z\d-]+\.)+(?:com|org|net|io|dev)\/|^~|[*{}<>$]|\.\.\.\/|…|\/(foo|bar|baz|my-[\w-]+)[./]/i;

/** A fenced block shows an example or some output, and claims nothing. */
export function proseOf(document: string): ProseLine[] {
  const prose: ProseLine[] = [];
  const fenced = fencedLines(document);
  let offset = 0;
  for (const [at, text] of document.split('\n').entries()) {
    if (!fenced.has(at)) prose.push({ line: at + 1, offset, text });
    offset += text.length + 1;
  }
  return prose;
}

export function mentionsIn({ line, offset, text: whole }: ProseLine): Mention[] {
  return [...whole.matchAll(PIECE)].flatMap(
    ({ 0: piece, 1: span, 2: target, index }): Mention[] => {
      const text = span ?? target ?? piece.replace(/[.:!?]{1,3}$/, '');
      const place = { line, offset: offset + index + piece.indexOf(text), text };
      if (NO_PATH.test(text)) return [];
      const [, path, marked, first, last = first, commit] = CITATION.exec(text) ?? [];
      if (path !== undefined) {
        // A span with a space is more often a command than a path.
        const form = target
          ? 'link'
          : marked && !/\s/.test(path) && /[./]\w/.test(path)
            ? 'citation'
            : 'guess';
        const lines: [number, number] = [Number(first), Number(last)];
        return [
          {
            ...place,
            path: target ? decoded(path) : path.replaceAll('\\_', '_').replaceAll('\\', '/'),
            lines,
            ...(commit && { commit }),
            form,
          },
        ];
      }
      const linked = decoded(target?.replace(/[#?].*/, '') ?? '');
      if (linked) return [{ ...place, path: linked, form: 'link' }];
      return span && /^[^\s:#=]+\/([^\s:#=/]*\.\w+)?$/.test(span)
        ? [{ ...place, path: span, form: 'guess' }]
        : [];
    },
  );
}

function decoded(target: string): string {
  try {
    return decodeURIComponent(target);
  } catch {
    return target;
  }
}

/**
 * The commit that a document says it describes: `commit: ID`, or `as of commit ID`, near its top.
 */
export function commitNamedIn(prose: readonly ProseLine[]): ProseLine | undefined {
  const statement = /(?:^[\s>*_|-]*|\b(?:at|on|of|to)\s)commit[*_:|=\s"'`]+([0-9a-f]{7,64})\b/di;
  for (const { line, offset, text } of prose.filter(({ line }) => line <= HEADER_LINES)) {
    const match = statement.exec(text);
    if (match?.[1])
      return { line, offset: offset + (match.indices?.[1]?.[0] ?? 0), text: match[1] };
  }
  return undefined;
}
