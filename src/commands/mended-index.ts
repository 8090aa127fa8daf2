import { INDEX_JSON, INDEX_MARKDOWN } from '../base/own-files.ts';
import { decodeText, withUnixLineEnds } from '../base/text.ts';
import { readFile } from '../git/snapshot.ts';
import { rebuildIndex } from '../index/rebuild.ts';
import { answer, type InternalOptions } from './answer.ts';

/** New content, by path. */
export type IndexFiles = Map<string, string>;

/**
 * The index files that a commit should hold instead of its own, under the same pin. It writes
 * nothing.
 */
export async function mendedIndex(options: InternalOptions): Promise<IndexFiles> {
  const { files } = await answer(options, async (project) => {
    const read = async (path: string): Promise<string | null> => {
      const content = await readFile(project.snapshot, path);
      return content && withUnixLineEnds(decodeText(content));
    };
    const json = await read(INDEX_JSON);
    const markdown = await read(INDEX_MARKDOWN);
    const changed: IndexFiles = new Map();
    if (json === null) return { files: changed, warnings: [] };

    const rebuilt = await rebuildIndex(project, json, 'never');
    const page = rebuilt.markdown(markdown);
    if (rebuilt.json !== json) changed.set(INDEX_JSON, rebuilt.json);
    if (page !== markdown) changed.set(INDEX_MARKDOWN, page);
    return { files: changed, warnings: [] };
  });
  return files;
}
