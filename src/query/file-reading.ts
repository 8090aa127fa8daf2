import { ToolkitError } from '../base/errors.ts';
import { configPathTest, globTest, type PathTest } from '../base/globs.ts';
import { isInside, joinPath, nameOf } from '../base/paths.ts';
import { escapeRegExp } from '../base/text.ts';
import { flatMapWithinTimeLimit, regularExpression, withinTimeLimit } from '../base/time-limit.ts';
import { loadReadable, readTexts, splitLines } from '../code/texts.ts';
import type { Project } from '../project/project.ts';

// Plain reading of files, for callers that are not trusted with the disk.

const LONGEST_LINE = 2000;

/** The same words whatever the reason, so that nobody learns which ignored files exist. */
export function notServed(written: string): ToolkitError {
  return new ToolkitError(
    `"${written}" is not served: it is absent, ignored, a link, or outside the repository.`,
    'Give a path from the root of the repository, as list_files shows them.',
  );
}

/** The readable files at or below a path from the root. */
export async function filesUnder(
  project: Project,
  written: string,
): Promise<{ path: string; files: string[] }> {
  const readable = await loadReadable(project);
  const path = written.startsWith('/') ? '..' : joinPath('', written);
  return {
    path,
    files: readable.has(path)
      ? [path]
      : [...readable.keys()].filter((file) => isInside(path, file)),
  };
}

export async function servedFile(project: Project, written: string): Promise<string> {
  const { path, files } = await filesUnder(project, written);
  if (files[0] === path) return path;
  throw files.length > 0
    ? new ToolkitError(`"${written}" is a folder.`, 'Name a file.')
    : notServed(written);
}

/** As in .gitignore, a glob without a slash is for the name, at any depth. */
function looseGlob(glob: string): PathTest {
  const test = globTest(glob.replace(/^\.\//, ''));
  return glob.includes('/') ? test : (path) => test(nameOf(path));
}

export interface Listing {
  glob?: string | undefined;
  regex?: string | undefined;
  include_hidden?: boolean | undefined;
  exclude_dirs?: string[] | undefined;
  exclude_globs?: string[] | undefined;
}

export async function listFiles(project: Project, listing: Listing): Promise<string[]> {
  const paths = [...(await loadReadable(project)).keys()];
  return withinTimeLimit(() => {
    const fitsGlob = listing.glob ? looseGlob(listing.glob) : () => true;
    const pattern = regularExpression(listing.regex ?? '');
    const unwanted = (listing.exclude_globs ?? [])
      .flatMap((glob) => [glob, `${glob.replace(/\/$/, '')}/**`])
      .map(looseGlob);
    const folders = (listing.exclude_dirs ?? []).map((folder) => `/${joinPath('', folder)}/`);
    return paths.filter(
      (path) =>
        (listing.include_hidden || !/(^|\/)\./.test(path)) &&
        !folders.some((folder) => `/${path}`.includes(folder)) &&
        fitsGlob(path) &&
        pattern.test(path) &&
        !unwanted.some((test) => test(path)),
    );
  });
}

/** Lines `first` to `last` of a file. */
export function passage(
  lines: readonly string[],
  first: number,
  last: number,
): { lines: string[]; isCut: boolean } {
  const part = lines.slice(first - 1, last);
  return {
    lines: part.map((line) =>
      line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}…` : line,
    ),
    isCut: part.some((line) => line.length > LONGEST_LINE),
  };
}

export interface Found {
  path: string;
  line: number;
  lines: string[];
}

export interface Grep extends Pick<Listing, 'include_hidden' | 'exclude_globs'> {
  pattern: string;
  literal?: boolean | undefined;
  /** Files, folders and globs. */
  paths?: string[] | undefined;
}

/** The first `most` matching lines, in order of path and line. */
export async function grep(project: Project, question: Grep, most: number): Promise<Found[]> {
  const { pattern, literal, paths: scope = [], include_hidden = true, exclude_globs } = question;
  const expression = regularExpression(literal ? escapeRegExp(pattern) : pattern);
  const all = await listFiles(project, { include_hidden, exclude_globs });
  const chosen = new Set(scope.length > 0 ? [] : all);
  for (const written of scope) {
    let { files } = await filesUnder(project, written);
    const isGlob = /[*?[{]/.test(written);
    if (files.length === 0 && !isGlob) throw notServed(written);
    if (files.length === 0)
      files = withinTimeLimit(() =>
        all.filter(written.includes('/') ? configPathTest([written]) : looseGlob(written)),
      );
    for (const file of files) chosen.add(file);
  }
  const texts = await readTexts(
    project,
    all.filter((path) => chosen.has(path)),
  );
  let room = most;
  return flatMapWithinTimeLimit([...texts], ([path, text]) => {
    const found: Found[] = [];
    const lines = room > 0 ? splitLines(text) : [];
    for (const [at, content] of lines.entries()) {
      if (expression.test(content) && found.push({ path, line: at + 1, lines }) >= room) break;
    }
    room -= found.length;
    return found;
  });
}
