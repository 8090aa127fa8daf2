import { ToolkitError } from '../base/errors.ts';
import type { Warning } from '../base/findings.ts';
import { loadSources } from '../graph/sources.ts';
import { conflictSides } from '../index/conflicts.ts';
import { readOwnText, writeOwnFile } from '../index/disk.ts';
import { indexPaths } from '../index/freshness.ts';
import { LOCAL_INDEX, writeLocalIndex } from '../index/local.ts';
import { rebuildIndex } from '../index/rebuild.ts';
import { type Answer, answer, type Options } from './answer.ts';

export interface IndexOptions extends Options {
  /** Move the pin to the newest commit shared with the default branch. */
  repin?: boolean | undefined;
}

export interface IndexResult extends Answer {
  pin: { commit: string; date: string } | null;
  pinMoved: boolean;
  sourceFiles: number;
  /** The files whose content changed. */
  written: string[];
}

/** Writes PROJECT_INDEX.json, PROJECT_INDEX.md and the local index. */
export async function writeIndex(options: IndexOptions = {}): Promise<IndexResult> {
  return answer(options, async (project) => {
    const { root } = project.repository;
    if (root === null) {
      throw new ToolkitError(
        'A bare repository has no work tree to write the index to.',
        'Run this in a clone or a worktree.',
      );
    }
    const paths = indexPaths(project);
    const existing = { json: readOwnText(root, paths.json), markdown: readOwnText(root, paths.markdown) };
    const { json, markdown, pin, pinMoved, structure } = await rebuildIndex(project, existing, options.repin ?? false);
    const written = [
      writeOwnFile(root, paths.json, json) && paths.json,
      writeOwnFile(root, paths.markdown, markdown) && paths.markdown,
      (await writeLocalIndex(project, root)) && LOCAL_INDEX,
    ];

    const warnings: Warning[] = [...(await loadSources(project)).warnings];
    if (pinMoved && pin?.complete.history === false) {
      warnings.unshift({
        message: 'History is cut off, and the pin says so. In a full clone, `toolkit index --repin` completes it.',
      });
    }
    if (conflictSides(markdown).length > 1) {
      warnings.unshift({ path: paths.markdown, message: 'your own section still has conflict markers' });
    }
    return {
      pin: pin && { commit: pin.commit, date: pin.date },
      pinMoved,
      sourceFiles: Object.keys(structure.files).length,
      written: written.filter((path) => path !== false),
      warnings,
    };
  });
}
