import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { groupBy } from '../base/collections.ts';
import { causeOf, errorCode, ToolkitError } from '../base/errors.ts';
import { digest } from '../base/hash.ts';
import { withLock } from '../base/lock.ts';
import { LOCAL_FOLDER } from '../base/own-files.ts';
import { displayFolder } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { isoDate } from '../base/time.ts';
import { describeCycle, fileGroups } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { layerFinder } from '../code/graph/layers.ts';
import type { Commit } from '../git/repository.ts';
import { loadHistory } from '../history/history.ts';
import { LONGEST_WINDOW_DAYS, rankHotspots } from '../history/hotspots.ts';
import type { FileFacts } from '../plugins/languages/facts.ts';
import { codeFingerprint } from '../project/cache/fingerprint.ts';
import {
  prepareLocalFolder,
  readEnds,
  replaceOwnFile,
  safeLocation,
  writeOwnFile,
} from '../project/disk.ts';
import { type Project, projectAt } from '../project/project.ts';
import { exportLabel } from './structure.ts';

export const LOCAL_INDEX = `${LOCAL_FOLDER}/index.json`;

const ENDING = '\n}\n}\n';
const FILES_PER_WRITE = 100;

/**
 * Writes the full index of HEAD, with all that is too changeable to track. Returns whether it
 * wrote. Runs take turns, and each looks at HEAD again when it is done, so the last commit is the
 * one that stays.
 */
export async function writeLocalIndex(current: Project, root: string): Promise<boolean> {
  try {
    return await writeInTurn(current, root);
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    throw new ToolkitError(
      `${LOCAL_FOLDER} cannot be written: ${causeOf(error)}.`,
      'Mend that and run the command again.',
    );
  }
}

function writeInTurn(current: Project, root: string): Promise<boolean> {
  return withLock(join(prepareLocalFolder(root), 'index.lock'), async () => {
    let wrote = false;
    for (
      let commit = await current.repository.findCommit('HEAD');
      commit;
      commit = await current.repository.findCommit('HEAD')
    ) {
      const inputs = digest(
        commit.id,
        JSON.stringify(current.config),
        String(current.repository.shallow),
        codeFingerprint(),
      );
      const [start, end] = readEnds(root, LOCAL_INDEX, 200) ?? [];
      if (start?.includes(inputs) && end?.endsWith(ENDING)) break;
      // The pages come first, since the index says that all is up to date.
      await writePages(await projectAt(current, commit), root);
      replaceOwnFile(root, LOCAL_INDEX, await describeCommit(current, commit, inputs));
      wrote = true;
    }
    return wrote;
  });
}

async function writePages(project: Project, root: string): Promise<void> {
  const pages = await (await import('./pages.ts')).localPages(project);
  for (const folder of ['packages', 'layers']) {
    const place = dirname(safeLocation(root, `${LOCAL_FOLDER}/${folder}/page.md`));
    mkdirSync(place, { recursive: true });
    for (const name of readdirSync(place))
      if (name.endsWith('.md') && !pages.has(`${folder}/${name}`))
        rmSync(join(place, name), { force: true });
  }
  for (const [name, page] of pages) writeOwnFile(root, `${LOCAL_FOLDER}/${name}`, page);
}

async function describeCommit(
  current: Project,
  commit: Commit,
  inputs: string,
): Promise<Iterable<string>> {
  const project = await projectAt(current, commit);
  const [graph, history] = await Promise.all([
    loadGraph(project),
    loadHistory(project, { days: LONGEST_WINDOW_DAYS }),
  ]);
  const outgoing = groupBy(graph.edges, ({ from }) => from);
  const incoming = groupBy(graph.edges, ({ to }) => to);
  const churn = new Map(
    rankHotspots(history, graph.sources, LONGEST_WINDOW_DAYS).map((hotspot) => [
      hotspot.path,
      hotspot,
    ]),
  );
  const layerOf = layerFinder(project.config.layers);

  const summary = {
    commit: commit.id,
    inputs,
    date: isoDate(commit.time),
    history: { complete: !history.cutOff, days: LONGEST_WINDOW_DAYS },
    packages: graph.packages.all
      .filter(({ standsAlone }) => standsAlone)
      .map(({ label, folder }) => ({ name: label, path: displayFolder(folder) })),
    cycles: fileGroups(graph).map((group) => ({
      files: group.members,
      loop: describeCycle(group).loop.map(({ from, to, line }) => ({ from, to, line })),
    })),
    unresolved: graph.unresolved.map((item) => ({ ...item, specifier: redact(item.specifier) })),
    warnings: graph.warnings,
  };
  const lineOf = ([path, { lines, complexity, exports }]: [string, FileFacts]): string => {
    const { commitsWithin, fixes, reverts, authors, mainAuthor, recentCommits } =
      churn.get(path) ?? {};
    const details = {
      package: graph.packages.ownerOf(path)?.label,
      layer: layerOf(path)?.name,
      lines,
      complexity,
      exports: exports
        .filter(({ incidental }) => !incidental)
        .map((item) => ({ name: exportLabel(item), line: item.line })),
      imports: (outgoing.get(path) ?? []).map(({ to, kind, line }) => ({ to, kind, line })),
      importedBy: (incoming.get(path) ?? []).map(({ from, line }) => ({ from, line })),
      history: commitsWithin && {
        commitsWithin,
        fixes,
        reverts,
        authors,
        mainAuthor,
        recentCommits,
      },
    };
    return `${JSON.stringify(path)}: ${JSON.stringify(details)}`;
  };
  // One line for each file, so that a search for a path finds all that is known of it. The session
  // hook reads the commit from the second line.
  const fields = Object.entries(summary).map(
    ([name, value]) => `"${name}": ${JSON.stringify(value)},\n`,
  );
  return (function* (): Generator<string> {
    yield `{\n${fields.join('')}"files": {\n`;
    const files = [...graph.sources.files];
    for (let from = 0; from < files.length; from += FILES_PER_WRITE) {
      yield (from === 0 ? '' : ',\n') +
        files
          .slice(from, from + FILES_PER_WRITE)
          .map(lineOf)
          .join(',\n');
    }
    yield ENDING;
  })();
}
