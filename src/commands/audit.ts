import { type Audit, type Focus, runAudit } from '../audit/audit.ts';
import { ToolkitError } from '../base/errors.ts';
import { isOwnFile } from '../base/own-files.ts';
import { commonFolder, folderOf, nameOf } from '../base/paths.ts';
import { diffSnapshots } from '../git/diff.ts';
import type { FileChange } from '../git/repository.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import { projectAt } from '../project/project.ts';
import { type Answer, answer, filesAt, type Options } from './answer.ts';

export interface AuditOptions extends Options {
  focus?: Focus | undefined;
  /** One folder. The rest of the repository still counts as its users. */
  path?: string | undefined;
  /** Ask npm for advisories and newer major versions. */
  online?: boolean | undefined;
}

export interface AuditResult extends Answer, Audit {
  /** False when uncommitted work has a part in it. */
  isCommitted: boolean;
}

const FOCUSES = ['security', 'concurrency', 'architecture', 'skill'];

/**
 * What a repository is and where its risk lies, with evidence for every claim. It is never a gate.
 */
export async function audit(options: AuditOptions = {}): Promise<AuditResult> {
  const { focus, online = false } = options;
  if (focus !== undefined && !FOCUSES.includes(focus))
    throw new ToolkitError(`There is no focus "${focus}".`, `Choose from ${FOCUSES.join(', ')}.`);
  return answer(options, async (project) => {
    const { snapshot } = project;
    const [result, head] = await Promise.all([
      runAudit(project, focus, online, folderNamed(project, options)),
      projectAt(project, snapshot.commit),
    ]);
    const cited = new Set(result.evidence.map((item) => ('path' in item ? item.path : '')));
    // The report itself is often being written into the work tree.
    const isAside = ({ path, status }: FileChange): boolean =>
      !cited.has(path) &&
      (isOwnFile(path) || /\.(md|html)$/.test(path) || (status === 'added' && !dialectOf(path)));
    return {
      ...result,
      isCommitted:
        snapshot.commit !== null && (await diffSnapshots(head.snapshot, snapshot)).every(isAside),
    };
  });
}

/** As the snapshot spells it, whether it was written from the root or from the caller's folder. */
function folderNamed(project: Project, options: AuditOptions): string {
  if (options.path === undefined) return '';
  const files = filesAt(project, options, options.path);
  if (files.length === 1 && nameOf(files[0] ?? '') === nameOf(options.path))
    throw new ToolkitError(`"${options.path}" is a file.`, 'Name its folder.');
  if (files.length === project.snapshot.entries.size) return '';
  return files.reduce(commonFolder, folderOf(files[0] ?? ''));
}
