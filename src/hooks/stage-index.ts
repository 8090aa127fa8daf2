import { INDEX_JSON, INDEX_MARKDOWN } from '../base/own-files.ts';
import { actionsOf, workTreeOf } from '../git/open.ts';
import { readOwnText, writeOwnFile } from '../index/disk.ts';
import { readIndexTexts } from '../index/freshness.ts';
import { rebuildIndex } from '../index/rebuild.ts';
import { buildStructure } from '../index/structure.ts';
import { type Project, projectAt } from '../project/project.ts';

/**
 * Makes the index in the commit match exactly what is being committed. `project` is the staged tree. The files on
 * disk get the same structure, and keep what the user changed in them and did not stage.
 */
export async function stageIndex(project: Project): Promise<void> {
  if (!project.config.index.track) return;
  const root = workTreeOf(project.repository);
  // The index is large, so while git reads it the main thread gets on with the structure.
  const [staged] = await Promise.all([readIndexTexts(project), buildStructure(project)]);
  const onDisk = { json: readOwnText(root, INDEX_JSON), markdown: readOwnText(root, INDEX_MARKDOWN) };
  if (staged.json === null) {
    // An index that was never committed joins this commit. One that this commit removes stays removed.
    const head = await projectAt(project, project.snapshot.commit);
    if (onDisk.json === null || head.snapshot.entries.has(INDEX_JSON)) return;
  }

  const before = staged.json === null ? onDisk : staged;
  const rebuilt = await rebuildIndex(project, before.json, false);
  const updates = new Map([
    [INDEX_JSON, rebuilt.json],
    [INDEX_MARKDOWN, rebuilt.markdown(before.markdown)],
  ]);
  if (rebuilt.json === staged.json) updates.delete(INDEX_JSON);
  if (updates.get(INDEX_MARKDOWN) === staged.markdown) updates.delete(INDEX_MARKDOWN);
  if (updates.size === 0) return;

  const forDisk =
    onDisk.json === before.json ? rebuilt : await rebuildIndex(project, onDisk.json ?? before.json, false);
  await actionsOf(project.repository).stage(updates);
  writeOwnFile(root, INDEX_MARKDOWN, forDisk.markdown(readOwnText(root, INDEX_MARKDOWN) ?? before.markdown));
  writeOwnFile(root, INDEX_JSON, forDisk.json);
}
