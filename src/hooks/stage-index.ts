import { INDEX_JSON, INDEX_MARKDOWN } from '../base/own-files.ts';
import { decodeText, withUnixLineEnds } from '../base/text.ts';
import { blobId } from '../git/objects.ts';
import { actionsOf, workTreeOf } from '../git/open.ts';
import { readFile } from '../git/snapshot.ts';
import { rebuildIndex } from '../index/rebuild.ts';
import { readOwnFile, readOwnText, writeOwnFile } from '../project/disk.ts';
import { type Project, projectAt } from '../project/project.ts';

/**
 * Makes the index in the commit match exactly what is being committed. `project` is the staged
 * tree. The files on disk get the same structure, and keep what the user changed in them and did
 * not stage. Gives false, and touches nothing, where `mayChange` forbids it.
 */
export async function stageIndex(
  project: Project,
  mayChange: (paths: string[]) => Promise<boolean>,
): Promise<boolean> {
  if (!project.config.index.track) return true;
  const root = workTreeOf(project.repository);
  const [json, markdown] = await Promise.all([
    versionsOf(project, root, INDEX_JSON),
    versionsOf(project, root, INDEX_MARKDOWN),
  ]);
  const staged = { json: json.staged, markdown: markdown.staged };
  const onDisk = { json: json.onDisk, markdown: markdown.onDisk };
  if (staged.json === null) {
    // An index that was never committed joins this commit. One that this commit removes stays
    // removed.
    const head = await projectAt(project, project.snapshot.commit);
    if (onDisk.json === null || head.snapshot.entries.has(INDEX_JSON)) return true;
  }

  const before = staged.json === null ? onDisk : staged;
  const rebuilt = await rebuildIndex(project, before.json, 'if old');
  const updates = new Map([
    [INDEX_JSON, rebuilt.json],
    [INDEX_MARKDOWN, rebuilt.markdown(before.markdown)],
  ]);
  if (rebuilt.json === staged.json) updates.delete(INDEX_JSON);
  if (updates.get(INDEX_MARKDOWN) === staged.markdown) updates.delete(INDEX_MARKDOWN);
  if (updates.size === 0) return true;
  if (!(await mayChange([...updates.keys()]))) return false;

  const forDisk =
    onDisk.json === before.json
      ? rebuilt
      : await rebuildIndex(project, onDisk.json ?? before.json, 'if old');
  // Git stores the content while the files are written.
  const staging = actionsOf(project.repository).stage(updates);
  try {
    writeOwnFile(
      root,
      INDEX_MARKDOWN,
      forDisk.markdown(readOwnText(root, INDEX_MARKDOWN) ?? before.markdown),
    );
    writeOwnFile(root, INDEX_JSON, forDisk.json);
  } finally {
    await staging;
  }
  return true;
}

/** They are nearly always the same, and then git need not be asked for the staged one. */
async function versionsOf(
  { snapshot, repository }: Project,
  root: string,
  path: string,
): Promise<Record<'staged' | 'onDisk', string | null>> {
  const textOf = (content: Buffer | null): string | null =>
    content && withUnixLineEnds(decodeText(content));
  const content = readOwnFile(root, path);
  const onDisk = textOf(content);
  const isSame =
    content !== null &&
    blobId(content, repository.hashAlgorithm) === snapshot.entries.get(path)?.id;
  return { onDisk, staged: isSame ? onDisk : textOf(await readFile(snapshot, path)) };
}
