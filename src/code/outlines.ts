import { ToolkitError } from '../base/errors.ts';
import type { Warning } from '../base/findings.ts';
import { CONFIG_FILE } from '../base/own-files.ts';
import { extensionOf, joinPath } from '../base/paths.ts';
import { readFile } from '../git/snapshot.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { markdownOutline } from '../plugins/languages/markdown/outline.ts';
import type { OutlineSymbol } from '../plugins/languages/outline.ts';
import { deriveByBlob } from '../project/cache/by-blob.ts';
import type { Grammar } from '../project/config/config.ts';
import { type Project, perProject } from '../project/project.ts';
import type { AddedGrammar } from './parsers/job.ts';
import { UnloadableParser } from './parsers/pool.ts';
import { readSource, startParser } from './parsers/read.ts';
import { loadSources } from './sources.ts';
import { loadHandWritten, loadReadable, textIn } from './texts.ts';

type Outliner = (content: Buffer) => OutlineSymbol[] | Promise<OutlineSymbol[]>;

export function isMarkdown(path: string): boolean {
  return /\.(md|mdx|markdown)$/i.test(path);
}

function grammarFor({ config }: Project, path: string): Grammar | undefined {
  return dialectOf(path)
    ? undefined
    : config.grammars.find(({ extensions }) => extensions.includes(extensionOf(path)));
}

function pathOf({ wasm }: Grammar): string {
  return joinPath('', wasm.replaceAll('\\', '/'));
}

const MARKDOWN = 'markdown';

function styleOfGrammar({ snapshot }: Project, grammar: Grammar): string {
  return `grammar ${snapshot.entries.get(pathOf(grammar))?.id ?? grammar.wasm}`;
}

/** All that an outline depends on besides the content. Undefined for a file that is only text. */
function styleOf(project: Project, path: string): string | undefined {
  const grammar = grammarFor(project, path);
  if (grammar) return styleOfGrammar(project, grammar);
  return isMarkdown(path) ? MARKDOWN : dialectOf(path);
}

async function loadOutliner(project: Project, style: string): Promise<Outliner> {
  if (style === MARKDOWN) return (content) => markdownOutline(textIn(content) ?? '');
  startParser();
  const grammar = project.config.grammars.find((added) => styleOfGrammar(project, added) === style);
  const language = grammar ? await loadAddedGrammar(project, grammar) : style;
  return (content) => readSource({ read: 'outline', language, content });
}

async function loadAddedGrammar({ snapshot }: Project, grammar: Grammar): Promise<AddedGrammar> {
  const { wasm } = grammar;
  const path = pathOf(grammar);
  const content = await readFile(snapshot, path);
  const hint = `Commit a tree-sitter grammar built as WebAssembly there, or correct "grammars" in ${CONFIG_FILE}.`;
  if (!content) throw new ToolkitError(`The grammar ${wasm} is no file of this snapshot.`, hint);
  const language = { id: snapshot.entries.get(path)?.id ?? path, wasm: content };
  try {
    await readSource({ read: 'outline', language, content: Buffer.alloc(0) });
    return language;
  } catch (error) {
    if (!(error instanceof UnloadableParser)) throw error;
    throw new ToolkitError(
      `The grammar ${wasm} cannot be loaded: ${error.reason || 'it is not valid'}.`,
      hint,
    );
  }
}

/** For those of `paths` that are in a language with outlines. */
export function loadOutlines(
  project: Project,
  paths: Iterable<string>,
): Promise<Map<string, OutlineSymbol[]>> {
  return deriveFromOutlines(project, paths, 'outlines', (outline) => outline);
}

/**
 * Keeps only what `pick` takes from each outline, since those of a whole repository outweigh all
 * else.
 */
export async function deriveFromOutlines<Value>(
  project: Project,
  paths: Iterable<string>,
  table: string,
  pick: (outline: OutlineSymbol[]) => Value,
): Promise<Map<string, Value>> {
  const readable = await loadReadable(project);
  const entries = [...paths]
    .filter((path) => styleOf(project, path))
    .flatMap((path) => readable.get(path) ?? []);
  return deriveByBlob(project.snapshot, entries, {
    table: project.cache.table<Value>(table),
    variant: ({ path }) => styleOf(project, path) ?? '',
    async prepare(styles) {
      const outliners = new Map<string, Outliner>();
      for (const style of styles) outliners.set(style, await loadOutliner(project, style));
      return async (content, style) => pick((await outliners.get(style)?.(content)) ?? []);
    },
    onProgress: (done, total) => project.onProgress({ task: 'Listing symbols', done, total }),
  });
}

export const loadAllOutlines = perProject(async (project) =>
  loadOutlines(project, await loadHandWritten(project)),
);

/** Files whose symbols may be missing from an answer. */
export async function outlineWarnings(
  project: Project,
  paths?: readonly string[],
): Promise<Warning[]> {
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
