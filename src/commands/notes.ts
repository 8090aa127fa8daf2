import { ToolkitError } from '../base/errors.ts';
import type { Warning } from '../base/findings.ts';
import { someOf } from '../base/wording.ts';
import { fullName } from '../code/outlines.ts';
import { readLines } from '../code/texts.ts';
import { anchorAt, locate } from '../notes/anchors.ts';
import {
  type Anchor,
  FORMAT_VERSION,
  RELATIONS,
  type Relation,
  type StoredNote,
} from '../notes/note.ts';
import {
  deleteNote,
  describeNote,
  hasNoteFile,
  idOf,
  loadNotes,
  type Note,
  notePath,
  readStored,
  writeNote,
} from '../notes/store.ts';
import type { Project } from '../project/project.ts';
import { findDefinitions } from '../query/definitions.ts';
import { LINE_RANGE, lineRange } from '../query/line-range.ts';
import { stemFinder, termsOf } from '../query/words.ts';
import { type Answer, answer, fileAt, type Options } from './answer.ts';

/**
 * Code is cited as `path#Symbol`, `path:L10-L14`, a whole file, or a symbol whose name is unique.
 */
export type NotesOptions = Options &
  (
    | { action: 'add'; text: string; cites: string[] }
    | { action: 'link'; from: string; relation: Relation; to: string; text?: string | undefined }
    | { action: 'list' }
    | { action: 'search'; query: string }
    | { action: 'confirm'; id: string; cites?: string[] | undefined }
    | { action: 'remove'; id: string }
  );

export interface NotesResult extends Answer {
  action: NotesOptions['action'];
  /** Those found, or the one that was written or removed. */
  notes: Note[];
}

/** Facts and relations about the code, which expire when that code changes. */
export async function notes(options: NotesOptions): Promise<NotesResult> {
  const { action } = options;
  return answer(options, async (project) => {
    if (action === 'list' || action === 'search') {
      const { notes: all, warnings } = await loadNotes(project);
      return { action, notes: action === 'search' ? matching(all, options.query) : all, warnings };
    }
    const { root } = project.repository;
    if (root === null || project.snapshot.kind !== 'worktree') {
      throw new ToolkitError(
        'Notes are written in the work tree.',
        'Run it in a checkout, without --staged or --ref.',
      );
    }
    const [id, note] = await (action === 'add' || action === 'link'
      ? compose(project, options)
      : revise(project, root, options));
    if (action === 'remove' || !note) deleteNote(root, id);
    else writeNote(root, id, note);
    const warnings = action === 'remove' ? [] : await ignoredWarnings(project, notePath(id));
    return { action, notes: note ? [await describeNote(project, id, note)] : [], warnings };
  });
}

async function ignoredWarnings({ repository }: Project, path: string): Promise<Warning[]> {
  const { tracked, dirty } = await repository.listWorkTree();
  const isSeen = dirty.includes(path) || tracked.some((entry) => entry.path === path);
  return isSeen
    ? []
    : [
        {
          path,
          message: 'git ignores this file, so no command will find the note. Mend .gitignore',
        },
      ];
}

async function compose(
  project: Project,
  options: NotesOptions & { action: 'add' | 'link' },
): Promise<[string, StoredNote]> {
  const isLink = options.action === 'link';
  const written = isLink ? [options.from, options.to] : options.cites;
  const text =
    options.text?.trim() || (isLink ? `${options.from} ${options.relation} ${options.to}` : '');
  if (isLink && !RELATIONS.includes(options.relation)) {
    throw new ToolkitError(
      `There is no relation "${options.relation}".`,
      `Choose from ${RELATIONS.join(', ')}.`,
    );
  }
  if (!text || !written?.length || !written.every(Boolean)) {
    throw new ToolkitError(
      'A note needs its text and the code that it is about.',
      'See `toolkit notes --help`.',
    );
  }
  const cites = await Promise.all(written.map((cite) => anchorFor(project, options, cite)));
  const note: StoredNote = {
    formatVersion: FORMAT_VERSION,
    text,
    ...(isLink && { relation: options.relation }),
    cites,
  };
  // A note that was edited or broken by hand keeps its file.
  const { stored } = await readStored(project);
  let id = idOf(note);
  while (project.snapshot.entries.has(notePath(id)) && stored.get(id)?.text !== text) id += 'x';
  return [id, note];
}

/** A file that is no valid note can only be removed. */
async function revise(
  project: Project,
  root: string,
  options: NotesOptions & { action: 'confirm' | 'remove' },
): Promise<[string, StoredNote | undefined]> {
  const { id } = options;
  const note = (await readStored(project)).stored.get(id);
  if (options.action === 'remove' && (note || hasNoteFile(root, id ?? ''))) return [id, note];
  if (!note || options.action === 'remove')
    throw new ToolkitError(
      `There is no note "${id ?? ''}".`,
      '`toolkit notes list` shows their ids.',
    );
  if (options.cites?.length) {
    if (note.relation && options.cites.length !== 2)
      throw new ToolkitError('A relation cites two places.', 'Name both, in order.');
    return [
      id,
      {
        ...note,
        cites: await Promise.all(options.cites.map((cite) => anchorFor(project, options, cite))),
      },
    ];
  }
  const renew = async (anchor: Anchor): Promise<Anchor> => {
    const found = await locate(project, anchor);
    if (found.state !== 'gone')
      return anchorAt(await readLines(project, found.path), found, found.symbol);
    throw new ToolkitError(
      `${anchor.symbol ?? 'What the note cites'} is gone from ${anchor.path}.`,
      `Name the code that it is about now, with \`toolkit notes confirm ${id} FILE#SYMBOL\`, or remove the note.`,
    );
  };
  return [id, { ...note, cites: await Promise.all(note.cites.map(renew)) }];
}

async function anchorFor(project: Project, options: Options, written: string): Promise<Anchor> {
  const [, file, part] = /^(.+?)#(.+)$/.exec(written) ?? /^(.+):([^:/]+)$/.exec(written) ?? [];
  const isWholeFile =
    file === undefined &&
    (written.includes('/') ||
      [...project.snapshot.entries.keys()].some((path) => `/${path}`.endsWith(`/${written}`)));
  const path =
    file !== undefined || isWholeFile ? fileAt(project, options, file ?? written) : undefined;
  if (path !== undefined && (part === undefined || LINE_RANGE.exec(part)?.index === 0)) {
    const lines = await readLines(project, path);
    const [line, endLine] = lineRange(part ?? `1-${lines.length}`, path, lines.length) as [
      number,
      number,
    ];
    return anchorAt(lines, { path, line, endLine });
  }
  const found = await findDefinitions(
    project,
    part ?? written,
    path === undefined ? undefined : [path],
  );
  const choices = [...new Set(found.map((symbol) => `${symbol.path}#${fullName(symbol)}`))];
  // Of overloads, the last holds the code.
  const symbol = found.at(-1);
  if (!symbol || choices.length > 1)
    throw new ToolkitError(
      `"${written}" names ${choices.length} symbols.`,
      `Choose one: ${someOf(choices, 5)}.`,
    );
  return anchorAt(await readLines(project, symbol.path), symbol, fullName(symbol));
}

function matching(all: readonly Note[], query: string): Note[] {
  const stemsOf = stemFinder();
  const wanted = stemsOf(termsOf(query ?? '').join(' '));
  if (wanted.length === 0)
    throw new ToolkitError('There is nothing to search for.', 'Give some words.');
  const scoreOf = ({ text, relation, cites }: Note): number => {
    const stems = stemsOf(
      [text, relation, ...cites.flatMap(({ path, symbol }) => [path, symbol])].join(' '),
    );
    return wanted.filter((stem) => stems.includes(stem)).length;
  };
  return all
    .filter((note) => scoreOf(note) * 2 >= wanted.length)
    .sort((a, b) => scoreOf(b) - scoreOf(a));
}
