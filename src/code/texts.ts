import type createIgnore from 'ignore';
import { compareText } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { inMebibytes, LARGEST_SOURCE } from '../base/limits.ts';
import { loadOnNeed } from '../base/load.ts';
import { isOwnFile } from '../base/own-files.ts';
import { folderOf, foldersUpFrom, nameOf, pathWithin } from '../base/paths.ts';
import { decodeText } from '../base/text.ts';
import type { Entry } from '../git/repository.ts';
import { isLockfile } from '../plugins/file-roles.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { readSmallTexts } from '../project/cache/texts.ts';
import { type Project, perProject } from '../project/project.ts';
import { loadSources } from './sources.ts';

/** Whether a .gitignore of the snapshot names a path, which need not exist. */
export const loadIgnoreTest = perProject(
  async ({ snapshot, cache }): Promise<(path: string) => boolean> => {
    const files = [...snapshot.entries.values()].filter(({ kind }) => kind === 'file');
    const lists = await readSmallTexts(
      snapshot,
      files.filter(({ path }) => nameOf(path) === '.gitignore'),
      cache,
    );
    const ignore = loadOnNeed<typeof createIgnore>('ignore');
    const rules = new Map(
      [...lists].map(([path, text]) => [
        folderOf(path),
        ignore({ ignorecase: false, allowRelativePaths: true }).add(text),
      ]),
    );
    return (path) => {
      for (const folder of foldersUpFrom(folderOf(path))) {
        const verdict = rules.get(folder)?.test(pathWithin(folder, path));
        if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
      }
      return false;
    };
  },
);

/**
 * The files that may be shown, in order of path: no link, and nothing that is ignored. A file such
 * as `.env` that was committed and ignored later is still tracked, so the rules are applied here
 * once more, to all but source code.
 */
export const loadReadable = perProject(async (project): Promise<Map<string, Entry>> => {
  const isIgnored = await loadIgnoreTest(project);
  const shown = [...project.snapshot.entries.values()].filter(
    ({ path, kind }) => kind === 'file' && (dialectOf(path) || !isIgnored(path)),
  );
  return new Map(
    shown.sort((a, b) => compareText(a.path, b.path)).map((entry) => [entry.path, entry]),
  );
});

/** The readable files that people wrote: what a search or a pack of the whole repository covers. */
export const loadHandWritten = perProject(async (project): Promise<string[]> => {
  const [readable, { skipReason }] = await Promise.all([
    loadReadable(project),
    loadSources(project),
  ]);
  return [...readable.keys()].filter(
    (path) =>
      !skipReason(path) && !isOwnFile(path) && !isLockfile(path) && !/\.(map|snap|svg)$/.test(path),
  );
});

/** Leaves out what is not readable, binary, or too large. */
export async function readTexts(
  project: Project,
  paths: Iterable<string>,
): Promise<Map<string, string>> {
  const readable = await loadReadable(project);
  const entries = [...paths].flatMap((path) => readable.get(path) ?? []);
  const byBlob = new Map<string, string | undefined>();
  await project.snapshot.readBlobs([...new Set(entries.map(({ id }) => id))], (id, content) =>
    byBlob.set(id, textIn(content)),
  );
  const texts = new Map<string, string>();
  for (const { path, id } of entries) {
    const text = byBlob.get(id);
    if (text !== undefined) texts.set(path, text);
  }
  return texts;
}

export function textIn(content: Buffer): string | undefined {
  const text = content.length <= LARGEST_SOURCE ? decodeText(content) : undefined;
  return text?.slice(0, 8000).includes('\0') ? undefined : text;
}

export async function readLines(project: Project, path: string): Promise<string[]> {
  const text = (await readTexts(project, [path])).get(path);
  if (text !== undefined) return splitLines(text);
  throw new ToolkitError(
    `${path} cannot be shown: it is a link, a submodule, ignored, binary, or larger than ${inMebibytes(LARGEST_SOURCE)}.`,
    'Name a text file of the repository.',
  );
}

export function splitLines(text: string): string[] {
  return text === '' ? [] : text.replace(/\r?\n$/, '').split(/\r?\n/);
}

export function excerpt(line: string | undefined): string {
  const text = (line ?? '').trim();
  return text.length > 200 ? `${text.slice(0, 199)}…` : text;
}
