import { decodeText, lineFinder } from '../../base/text.ts';
import { deriveByBlob } from '../../project/cache/by-blob.ts';
import type { Project } from '../../project/project.ts';
import { isBinary } from '../parsers/extract.ts';
import { entriesAt, loadSources } from '../sources.ts';

export type QuotedName = [text: string, line: number];

/**
 * A whole string that could be a path or a dotted name. Quotes look alike in every language, so no
 * parser is needed.
 */
const QUOTED = /(?<=['"`}])[\w@./-]{0,200}\.\w{1,80}(?::[\w.]{1,80})?(?=['"`])/g;
/** A script in a command line. */
const STARTED = /(?<=['"`](?:sh|bash|node|tsx|python3?|ruby) )[\w@./-]{1,200}\.\w{1,4}\b/g;
/** A view goes by its name alone. */
const RENDERED = /(?<=\b(?:render|view|partial:)[( ]['"])[\w/-]{1,200}(?=['"])/g;
/**
 * Imports are followed by name, a logger is merely called after its module, prose quotes in
 * backticks, and Django's URLs concern only the tests that boot it.
 */
const SAYS_NOTHING =
  /(\b(from|import|require\(|import\()|[lL]ogger[(=]|ROOT_URLCONF ?=)\s*['"`]$|(``|\w `)$/;

function quotedNamesIn(content: Buffer): QuotedName[] {
  const text = decodeText(content);
  if (isBinary(text)) return [];
  const lineAt = lineFinder(text);
  return [QUOTED, STARTED, RENDERED]
    .flatMap((pattern) => [...text.matchAll(pattern)])
    .filter(({ index }) => !SAYS_NOTHING.test(text.slice(Math.max(0, index - 20), index)))
    .map(({ 0: name, index }) => [name, lineAt(index)]);
}

/** By the path of each source file. */
export async function loadQuotedNames(project: Project): Promise<Map<string, QuotedName[]>> {
  const { files } = await loadSources(project);
  return deriveByBlob(project.snapshot, entriesAt(project, [...files.keys()]), {
    table: project.cache.table<QuotedName[]>('quoted-names'),
    prepare: () => quotedNamesIn,
  });
}
