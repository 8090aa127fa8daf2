import { posix } from 'node:path';
import { ToolkitError } from '../base/errors.ts';
import { folderOf } from '../base/paths.ts';
import { shortId } from '../base/wording.ts';
import { type Project, projectAt } from '../project/project.ts';
import { type Document, type Followed, hasMoved, type Verdict } from './document.ts';

/**
 * The document as of HEAD. A citation whose lines have changed keeps its old commit as `@id`, so
 * that it goes on failing until somebody has read it.
 */
export async function fixedText(
  project: Project,
  document: Document,
  { named, followed }: Verdict,
): Promise<string> {
  const { commit, entries } = project.snapshot;
  const isOpen = (item: Followed): boolean => hasMoved(item) || (!item.now && !item.mention.commit);
  if (!commit || !followed.some(isOpen)) return document.text;
  const head = (await projectAt(project, commit)).snapshot.entries;
  const unsettled = followed.find(
    ({ now, then }) => entries.get((now ?? then).path)?.id !== head.get((now ?? then).path)?.id,
  );
  if (unsettled) {
    throw new ToolkitError(
      `${(unsettled.now ?? unsettled.then).path} has uncommitted changes, so no commit has the lines that ${document.path} would cite.`,
      'Nothing was written. Commit the code first.',
    );
  }

  const edits = followed.map((item) => ({
    ...item.mention,
    replacement: rewritten(item, document, named ? undefined : commit.id),
  }));
  const all = named
    ? [...edits, { ...named, replacement: commit.id.slice(0, Math.max(named.text.length, 9)) }]
    : edits;
  return all
    .sort((a, b) => b.offset - a.offset)
    .reduce(
      (text, edit) =>
        text.slice(0, edit.offset) + edit.replacement + text.slice(edit.offset + edit.text.length),
      document.text,
    );
}

/** `ownCommit` is for a document that names none. */
function rewritten(item: Followed, document: Document, ownCommit: string | undefined): string {
  const { mention, commit, then, now } = item;
  if (!now) return mention.commit ? mention.text : `${mention.text}@${shortId(commit)}`;
  if (!hasMoved(item) && !mention.commit) return mention.text;
  const [, written, separator = ':L'] = /^(.+?)(:L?|#L)\d[^/]*$/.exec(mention.text) ?? [];
  const linked = (): string =>
    encodeURI(
      posix.relative(`/${document.isOutside ? '' : folderOf(document.path)}`, `/${now.path}`),
    );
  const path = now.path === then.path ? written : mention.form === 'link' ? linked() : now.path;
  const [first, last] = now.lines;
  const range = last > first ? `${first}-${separator.slice(1)}${last}` : first;
  return `${path}${separator}${range}${ownCommit ? `@${shortId(ownCommit)}` : ''}`;
}
