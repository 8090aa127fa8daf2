import { ToolkitError } from '../base/errors.ts';
import type { Warning } from '../base/findings.ts';
import { loadSources } from '../code/sources.ts';
import { workTreeOf } from '../git/open.ts';
import { conflictSides } from '../index/conflicts.ts';
import { indexPaths } from '../index/freshness.ts';
import { LOCAL_INDEX, writeLocalIndex } from '../index/local.ts';
import { rebuildIndex } from '../index/rebuild.ts';
import { readOwnText, writeOwnFile } from '../project/disk.ts';
import type { Project } from '../project/project.ts';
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
  return answer(options, (project) => updateIndex(project, options.repin ?? false));
}

export async function updateIndex(
  project: Project,
  repin: boolean,
): Promise<Omit<IndexResult, 'commit' | 'snapshot'>> {
  const root = workTreeOf(project.repository);
  const paths = indexPaths(project);
  refuseNamesakes(project, Object.values(paths));
  const { json, markdown, pin, pinMoved, structure } = await rebuildIndex(
    project,
    readOwnText(root, paths.json),
    repin ? 'always' : 'if due',
  );
  const page = markdown(readOwnText(root, paths.markdown));
  const written = [
    writeOwnFile(root, paths.markdown, page) && paths.markdown,
    writeOwnFile(root, paths.json, json) && paths.json,
    (await writeLocalIndex(project, root)) && LOCAL_INDEX,
  ];

  const warnings: Warning[] = [...(await loadSources(project)).warnings];
  if (pinMoved && pin?.complete.history === false) {
    warnings.unshift({
      message:
        'History is cut off, and the pin says so. In a full clone, `toolkit index --repin` completes it.',
    });
  }
  if (conflictSides(page).length > 1)
    warnings.unshift({
      path: paths.markdown,
      message: 'your own section still has conflict markers',
    });
  return {
    pin: pin && { commit: pin.commit, date: pin.date },
    pinMoved,
    sourceFiles: Object.keys(structure.files).length,
    written: written.filter((path) => path !== false),
    warnings,
  };
}

/** On a teammate's disk that ignores letter case, the two would be one file. */
function refuseNamesakes({ snapshot }: Project, own: readonly string[]): void {
  for (const path of snapshot.entries.keys()) {
    const ours = own.find(
      (name) =>
        name.length === path.length && name !== path && name.toLowerCase() === path.toLowerCase(),
    );
    if (ours)
      throw new ToolkitError(
        `${path} differs only in letter case from ${ours}.`,
        'Nothing was written. Rename it with `git mv`.',
      );
  }
}
