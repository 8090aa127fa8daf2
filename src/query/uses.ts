import { extensionOf } from '../base/paths.ts';
import { escapeRegExp } from '../base/text.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { incomingOf, type Links, linksOf } from '../code/links.ts';
import type { CodeSymbol } from '../code/places.ts';
import { loadSymbols, type Symbols } from '../code/symbols.ts';
import { excerpt, loadHandWritten, readTexts, splitLines } from '../code/texts.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { followsNames, languageOf } from '../plugins/languages/all.ts';
import { isComponentFile } from '../plugins/languages/javascript/definition.ts';
import { EFFECTS, type Use } from '../plugins/languages/symbols.ts';
import type { Project } from '../project/project.ts';

export interface Reference {
  path: string;
  line: number;
  /**
   * `text` has the same word and may be something else. The others were followed through scopes and
   * imports.
   */
  kind: 'use' | 'type' | 'import' | 'export' | 'text';
  /** The top-level declaration that holds it. */
  within?: string;
  text: string;
}

export interface Searched {
  method: 'names' | 'text';
  files: number;
  description: string;
}

/**
 * With `listed`, the line is that of an import statement, which has that name on some line of its
 * own.
 */
type Site = Omit<Reference, 'text'> & { listed?: string };
type Found = { uses: Reference[]; searched: Searched };

const COMMENT_LINE = /^\s*(\/\/|\/\*|\*[\s/]|#\s)/;

export async function findUses(project: Project, definition: CodeSymbol): Promise<Found> {
  const { path, name, parent } = definition;
  const incoming = incomingOf(await loadGraph(project));
  const word = `${escapeRegExp(name)}(?![\\w$])`;
  if (!followsNames(path)) {
    const family = (file: string): unknown => languageOf(file) ?? extensionOf(file);
    const files = (await loadHandWritten(project)).filter((file) => family(file) === family(path));
    return byText(
      project,
      definition,
      files,
      `(?<![\\w$])${word}`,
      'for the word, in all files of its language',
    );
  }
  const reach = [...incoming.reachOf([path])];
  const symbols = parent ? undefined : await loadSymbols(project, reach);
  if (!symbols?.(path)?.declarations.some((declaration) => declaration.name === name)) {
    const pattern = parent ? `(\\.|\\[['"])${word}` : `(?<![\\w$])${word}`;
    return byText(
      project,
      definition,
      reach,
      pattern,
      'for the word, in its file and all that import it',
    );
  }

  const sites = followName(linksOf(incoming, symbols), path, name);
  const texts = await readTexts(project, new Set([path, ...sites.map((site) => site.path)]));
  const lines = new Map([...texts].map(([file, text]) => [file, splitLines(text)]));
  const own = lines.get(path) ?? [];
  const isNamedOnLine = (site: Site): boolean =>
    site.path !== path ||
    (site.line !== definition.line && (own[site.line - 1] ?? '').includes(name));
  const uses = [...sites.filter(isNamedOnLine), ...unrecordedUses(definition, own)].map((site) =>
    withText(site, lines.get(site.path) ?? []),
  );
  const description =
    'by name, through scopes, imports and re-exports, in its file and all that import it';
  return { uses, searched: { method: 'names', files: reach.length, description } };
}

/**
 * Calls of a function by itself, and what a component's markup takes from its script, are not
 * recorded by name.
 */
function unrecordedUses(
  { path, name, line, endLine }: CodeSymbol,
  lines: readonly string[],
): Site[] {
  const isComponent = isComponentFile(path);
  const pattern = new RegExp(
    `(?<![\\w$.]|function |def )${escapeRegExp(name)}${isComponent ? '(?![\\w$])' : '\\('}`,
  );
  return lines.flatMap((text, at): Site[] => {
    const isInRange = isComponent ? at + 1 !== line : at >= line && at < endLine;
    return isInRange && pattern.test(text) && !COMMENT_LINE.test(text)
      ? [{ path, line: at + 1, kind: 'text' }]
      : [];
  });
}

function withText({ listed, ...site }: Site, lines: readonly string[]): Reference {
  const rest = lines.slice(site.line - 1);
  const offset =
    listed && listed !== 'default'
      ? Math.max(
          0,
          rest.findIndex((text) => text.split(/[^\w$]+/).includes(listed)),
        )
      : 0;
  return { ...site, line: site.line + offset, text: excerpt(rest[offset]) };
}

/**
 * A name as a file exports it. With `member`, the name is a namespace that holds what we look for.
 */
type Route = { path: string; name: string; member?: string | undefined };

function followName(links: Links, start: string, declared: string): Site[] {
  const sites: Site[] = [];
  const routes = new Map<string, Route>();
  const addRoute = (route: Route): void => void routes.set(JSON.stringify(route), route);
  const addUse = (path: string, within: string, { line, again = [], asType }: Use): void => {
    for (const at of [line, ...again])
      sites.push({
        path,
        line: at,
        kind: asType ? 'type' : 'use',
        ...(within !== EFFECTS && { within }),
      });
  };
  for (const { kind, name, use } of links.localUsers(start, declared)) {
    if (kind === 'export') addRoute({ path: start, name });
    else addUse(start, name, use);
    if (kind === 'declaration' && isPlainExport(links.symbolsOf(start), name)) {
      for (const user of links.localUsers(start, name))
        if (user.kind === 'export') addRoute({ path: start, name: user.name });
    }
  }
  for (const { path, name, member } of routes.values()) {
    const isWholeModule = name === 'default' && isItsDefault(links.symbolsOf(path));
    for (const edge of links.importersOf(path)) {
      const { from, names, typeNames = [], line } = edge;
      for (const { kind, name: user, use } of links.usersOf(edge)) {
        const isNamed = use.name === name && (member === undefined || use.member === member);
        const isTaken =
          use.name === '*' &&
          member === undefined &&
          (use.member === name || (isWholeModule && user !== '*'));
        if (kind === 'declaration') {
          if (isNamed || isTaken) addUse(from, user, use);
        } else if (use.name === name || isTaken) {
          addRoute({ path: from, name: user, member: use.member === member ? undefined : member });
          if (member === undefined)
            sites.push({
              path: from,
              line: use.line,
              kind: languageOf(from)?.importsAreExports ? 'import' : 'export',
            });
        } else if (use.name === '*' && use.member === undefined) {
          const isHidden =
            name === 'default' || links.symbolsOf(from)?.exports.some((own) => own.name === name);
          if (user === '*' ? !isHidden : member === undefined)
            addRoute(
              user === '*'
                ? { path: from, name, member }
                : { path: from, name: user, member: name },
            );
        }
      }
      if (member === undefined && !edge.implied && [...names, ...typeNames].includes(name))
        sites.push({ path: from, line, kind: 'import', listed: name });
    }
  }
  return sites;
}

/**
 * After `module.exports = a`, and after `module.exports = require(…)`, which passes such a value
 * on.
 */
function isItsDefault(symbols: Symbols | undefined): boolean {
  const isForwarded =
    symbols?.isCommonJs &&
    symbols.exports.some(({ name, target }) => name === 'default' && target.specifier);
  return Boolean(symbols?.exportsOneValue || isForwarded);
}

/**
 * `export default a`, `module.exports = a` and `exports.b = a` are declarations that only pass a
 * name on.
 */
function isPlainExport(symbols: Symbols | undefined, name: string): boolean {
  const [use, ...others] =
    symbols?.declarations.find((declaration) => declaration.name === name)?.uses ?? [];
  return (
    /^default$|^exports\./.test(name) &&
    others.length === 0 &&
    !(use?.inBody || use?.member || use?.within)
  );
}

async function byText(
  project: Project,
  definition: CodeSymbol,
  files: string[],
  pattern: string,
  description: string,
): Promise<Found> {
  const expression = new RegExp(pattern);
  const uses: Reference[] = [];
  for (const [path, text] of await readTexts(project, files)) {
    for (const [at, content] of text.includes(definition.name) ? splitLines(text).entries() : []) {
      const isItself = path === definition.path && at + 1 === definition.line;
      if (!isItself && expression.test(content) && !COMMENT_LINE.test(content))
        uses.push({ path, line: at + 1, kind: 'text', text: excerpt(content) });
    }
  }
  return { uses, searched: { method: 'text', files: files.length, description } };
}

/** One for each line, with tests last. */
export function inReadingOrder(uses: readonly Reference[]): Reference[] {
  const byLine = new Map<string, Reference>();
  for (const use of uses) {
    const key = `${Number(isTestCode(use.path))}${use.path}\0${String(use.line).padStart(9)}`;
    if (!byLine.has(key) || byLine.get(key)?.kind === 'text') byLine.set(key, use);
  }
  return [...byLine.keys()].sort().map((key) => byLine.get(key) as Reference);
}
