import { errorMessage, ToolkitError } from '../base/errors.ts';
import type { Warning } from '../base/findings.ts';
import { CONFIG_FILE } from '../base/own-files.ts';
import { extensionOf, joinPath } from '../base/paths.ts';
import { deriveByBlob } from '../cache/by-blob.ts';
import type { Grammar } from '../config/config.ts';
import { readFile } from '../git/snapshot.ts';
import { loadSources } from '../graph/sources.ts';
import { type Dialect, dialectOf } from '../languages/dialects.ts';
import { unlessTooDeep } from '../languages/extract.ts';
import { markdownOutline } from '../languages/markdown.ts';
import type { OutlineSymbol } from '../languages/outline.ts';
import type { Reader } from '../languages/reader.ts';
import { loadReaders } from '../languages/readers.ts';
import { type Project, perProject } from '../project/project.ts';
import { loadHandWritten, loadReadable, textIn } from './texts.ts';

type Outliner = Pick<Reader, 'outline'>;

export function isMarkdown(path: string): boolean {
  return /\.(md|mdx|markdown)$/i.test(path);
}

function grammarFor({ config }: Project, path: string): Grammar | undefined {
  return dialectOf(path) ? undefined : config.grammars.find(({ extensions }) => extensions.includes(extensionOf(path)));
}

/** All that an outline depends on besides the content. Undefined for a file that is only text. */
function styleOf(project: Project, path: string): string | undefined {
  const grammar = grammarFor(project, path);
  if (grammar) return `grammar ${project.snapshot.entries.get(joinPath('', grammar.wasm))?.id}`;
  return isMarkdown(path) ? 'markdown' : dialectOf(path);
}

async function loadOutliner(project: Project, path: string): Promise<Outliner> {
  const grammar = grammarFor(project, path);
  if (grammar) return loadAddedGrammar(project, grammar);
  if (isMarkdown(path)) return { outline: markdownOutline };
  const dialect = dialectOf(path) as Dialect;
  return (await loadReaders([dialect]))(dialect);
}

async function loadAddedGrammar({ snapshot }: Project, { wasm }: Grammar): Promise<Outliner> {
  const content = await readFile(snapshot, joinPath('', wasm));
  const hint = `Commit a tree-sitter grammar built as WebAssembly there, or correct "grammars" in ${CONFIG_FILE}.`;
  if (!content) throw new ToolkitError(`The grammar ${wasm} is no file of this snapshot.`, hint);
  try {
    return await (await import('../languages/tree-sitter/languages.ts')).addedReader(content);
  } catch (error) {
    throw new ToolkitError(`The grammar ${wasm} cannot be loaded: ${errorMessage(error) || 'it is not valid'}.`, hint);
  }
}

/** For those of `paths` that are in a language with outlines. */
export async function loadOutlines(project: Project, paths: Iterable<string>): Promise<Map<string, OutlineSymbol[]>> {
  const readable = await loadReadable(project);
  const entries = [...paths].filter((path) => styleOf(project, path)).flatMap((path) => readable.get(path) ?? []);
  return deriveByBlob(project.snapshot, entries, {
    table: project.cache.table<OutlineSymbol[]>('outlines'),
    variant: ({ path }) => styleOf(project, path) ?? '',
    async prepare(missing) {
      const outliners = new Map<string | undefined, Outliner>();
      for (const { path } of missing) {
        const style = styleOf(project, path);
        if (!outliners.has(style)) outliners.set(style, await loadOutliner(project, path));
      }
      return (content, { path }) =>
        unlessTooDeep(() => outliners.get(styleOf(project, path))?.outline(textIn(content) ?? '') ?? [], []);
    },
    onProgress: (done, total) => project.onProgress({ task: 'Listing symbols', done, total }),
  });
}

export const loadAllOutlines = perProject(async (project) => loadOutlines(project, await loadHandWritten(project)));

/** Files whose symbols may be missing from an answer. */
export async function outlineWarnings(project: Project, paths?: readonly string[]): Promise<Warning[]> {
  const { warnings } = await loadSources(project);
  return paths ? warnings.filter(({ path }) => paths.includes(path ?? '')) : warnings;
}

export function fullName({ parent, name }: Pick<OutlineSymbol, 'parent' | 'name'>): string {
  return parent ? `${parent}.${name}` : name;
}

/** A full name such as `Cart.add` wins over a member's own name. */
export function symbolsNamed(outline: readonly OutlineSymbol[], name: string): OutlineSymbol[] {
  const exact = outline.filter((symbol) => fullName(symbol) === name);
  return exact.length > 0 ? exact : outline.filter((symbol) => symbol.name === name);
}
