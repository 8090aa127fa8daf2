import { compareText } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { openChange } from '../change/change.ts';
import { centralityOf } from '../code/graph/centrality.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { loadHandWritten, loadReadable } from '../code/texts.ts';
import { withRemote } from '../git/remote.ts';
import { mapImpact } from '../impact/impact.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import { packFiles } from '../query/pack.ts';
import {
  LAYOUTS,
  type Omission,
  type PackedFile,
  type PackFormat,
} from '../query/pack-document.ts';
import { type Answer, answer, filesAt, wholeNumber } from './answer.ts';
import type { ChangeOptions } from './base.ts';

export interface PackOptions extends ChangeOptions {
  /** Files or folders. The default is the whole repository. */
  paths?: string[] | undefined;
  /** Pack what the change touches and affects. `base` implies it. */
  impact?: boolean | undefined;
  /** The most tokens that the document may have. The default is no limit. */
  budget?: number | undefined;
  /** Signatures only. */
  compress?: boolean | undefined;
  format?: PackFormat | undefined;
  /** The address of another repository, which is fetched at its HEAD or at `ref`. */
  remote?: string | undefined;
}

export interface PackResult extends Answer {
  document: string;
  /** Of the document, by the o200k_base encoding. */
  tokens: number;
  files: PackedFile[];
  omitted: Omission[];
}

/** Code as one document for a model, the most central first. */
export async function pack(options: PackOptions = {}): Promise<PackResult> {
  const { paths = [], format = 'markdown', compress = false, base } = options;
  const budget = wholeNumber('budget', options.budget, Infinity);
  if (!Object.hasOwn(LAYOUTS, format))
    throw new ToolkitError(`A pack has no format "${format}".`, 'Choose markdown, xml or json.');
  if (options.remote !== undefined) {
    if (options.impact || options.staged || base !== undefined)
      throw new ToolkitError(
        'A remote is packed at one commit, and has no change.',
        'Leave out --impact, --base and --staged.',
      );
    return withRemote(options.remote, options, (copy) =>
      pack({ ...options, ...copy, remote: undefined }),
    );
  }
  return answer(options, async (project) => {
    const [handWritten, readable, graph] = await Promise.all([
      loadHandWritten(project),
      loadReadable(project),
      loadGraph(project),
    ]);
    const named = paths.map((path) => filesAt(project, options, path));
    const scope = new Set(paths.length > 0 ? named.flat() : readable.keys());
    const chosen = (
      options.impact || base !== undefined
        ? await affectedFiles(project, base)
        : await byCentrality(project, scope)
    ).filter((path) => scope.has(path));
    // A file that is named by itself is wanted, whoever wrote it.
    const wanted = new Set([...handWritten, ...named.filter((files) => files.length === 1).flat()]);
    const excluded = chosen
      .filter((path) => !wanted.has(path))
      .map((path) => ({ path, reason: graph.sources.skipReason(path) ?? 'not hand-written' }));
    const { document, tokens, files, omitted, warnings } = await packFiles(
      project,
      chosen.filter((path) => wanted.has(path)),
      excluded,
      { format, budget, compress },
    );
    return { document, tokens, files, omitted, warnings };
  });
}

/** Code that ships, then other files with the shallowest first, then tests. */
async function byCentrality(project: Project, paths: Iterable<string>): Promise<string[]> {
  const ranks = centralityOf(await loadGraph(project));
  const weight = (path: string): number =>
    ranks.get(path) ?? -path.split('/').length - (isTestCode(path) ? 1000 : 0);
  return [...paths].sort((a, b) => weight(b) - weight(a) || compareText(a, b));
}

async function affectedFiles(project: Project, base: string | undefined): Promise<string[]> {
  const { changed, dependents, tests } = await mapImpact(await openChange(project, base), {});
  const own = await byCentrality(
    project,
    changed.map(({ path }) => path),
  );
  const others = [...dependents.filter(({ path }) => !isTestCode(path)), ...tests].map(
    ({ path }) => path,
  );
  return [...new Set([...own, ...others])];
}
