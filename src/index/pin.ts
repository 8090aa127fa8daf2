import { maskSecrets } from '../base/secrets.ts';
import { isoDate } from '../base/time.ts';
import { describeCycle, fileGroups } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { Commit } from '../git/repository.ts';
import { asOfToday, COCHANGE_COMMITS, replay } from '../history/baskets.ts';
import { strongestPairs } from '../history/cochange.ts';
import { loadHistory } from '../history/history.ts';
import { DEFAULT_DAYS, rankHotspots } from '../history/hotspots.ts';
import { findPurposes } from '../map/purposes.ts';
import { loadUnits } from '../map/units.ts';
import { isProduct, isTestCode } from '../plugins/file-roles.ts';
import { perProject } from '../project/project.ts';
import { cutToSize, fitToBudget } from './budget.ts';
import { countFiles, describePackages, keyFiles } from './overview.ts';
import { pinnedPlaces } from './pinned-places.ts';
import { pinnedSurvey } from './pinned-survey.ts';
import { LINKED_LATER } from './readers.ts';
import type { Pin } from './schema.ts';
import { pinSchema } from './schema.ts';
import { buildStructure } from './structure.ts';

const ROWS_KEPT = 10;
const LOOP_STEPS_KEPT = 4;
const NAMES_KEPT = 8;

/** `project` is the snapshot of a commit. */
export const buildPin = perProject(async (project): Promise<Pin> => {
  const commit = project.snapshot.commit as Commit;
  const [graph, recent, longer, { structure, unread }] = await Promise.all([
    loadGraph(project),
    loadHistory(project, { days: DEFAULT_DAYS }),
    loadHistory(project, { commits: COCHANGE_COMMITS }),
    buildStructure(project),
  ]);
  const { files, languages } = countFiles(project.snapshot, graph);
  const linked = LINKED_LATER.filter((later) => languages.some(({ name }) => name === later));
  const groups = fileGroups(graph);
  const { units } = await loadUnits(project);
  const name =
    units.find((unit) => unit.folder === '' && unit.name)?.name ?? graph.packages.at('')?.name;
  const { track: _, purposes: __, priority: ___, ...staleness } = project.config.index;
  const { packages, folders, features, modules } = await pinnedPlaces(
    project,
    describePackages(graph, units),
    longer,
  );
  const purposes = await findPurposes(project, [
    '',
    ...[...packages, ...folders].map(({ path }) => path),
  ]);
  const description = purposes.get('')?.text;
  const withPurpose = <Row extends { path: string }>(row: Row): Row => {
    const purpose = purposes.get(row.path)?.text;
    return purpose && purpose !== description ? { ...row, purpose: excerpt(purpose, 110) } : row;
  };
  const pin: Pin = {
    commit: commit.id,
    date: isoDate(commit.time),
    staleness,
    ...(name && { name: excerpt(name, 80) }),
    ...(description && { description: excerpt(description, 200) }),
    complete: { files: unread.length === 0, history: !recent.cutOff && !longer.cutOff },
    totals: {
      files,
      sourceFiles: graph.sources.files.size,
      testFiles: [...graph.sources.files.keys()].filter(isTestCode).length,
      lines: [...graph.sources.files.values()].reduce((sum, { lines }) => sum + lines, 0),
      imports: graph.edges.length,
      cycles: groups.length,
    },
    languages,
    ...(linked.length > 0 && { linked }),
    packages: packages.map(withPurpose),
    folders: folders.map(withPurpose),
    features: features.map((feature) => ({
      ...feature,
      models: feature.models.slice(0, NAMES_KEPT),
      folders: feature.folders.slice(0, NAMES_KEPT),
    })),
    modules,
    ...(await pinnedSurvey(project)),
    keyFiles: keyFiles(graph),
    hotspots: rankHotspots(recent, graph.sources, DEFAULT_DAYS)
      .filter(({ commits }) => commits > 1)
      .map(({ path, commits, fixes, authors, complexity }) => ({
        path,
        commits,
        fixes,
        authors,
        complexity,
      })),
    cochange: strongestPairs(
      asOfToday(await replay(project, longer), longer),
      longer.today.keys(),
    ).map(({ of, path, together, outOf }) => ({ files: [of, path], together, outOf })),
    cycles: groups
      .toSorted((a, b) => Number(b.members.some(isProduct)) - Number(a.members.some(isProduct)))
      .slice(0, ROWS_KEPT)
      .map((group) => ({
        files: group.members.length,
        loop: describeCycle(group)
          .loop.slice(0, LOOP_STEPS_KEPT)
          .map(({ from }) => from),
      })),
    recent: longer.commits
      .filter(({ size }) => size > 0)
      .slice(0, ROWS_KEPT)
      .map(({ id, time, subject }) => ({
        commit: id,
        date: isoDate(time),
        subject: excerpt(subject, 72),
      })),
    shown: {},
    tokens: { markdown: 0 },
  };
  const fitted = fitToBudget(cutToSize(pin), structure);
  // A pin that fails its schema would be called damaged by every later run.
  pinSchema.parse(fitted);
  return fitted;
});

function excerpt(text: string, length: number): string {
  const characters = [...maskSecrets('', text).trim()];
  return characters.length > length
    ? `${characters.slice(0, length - 1).join('')}…`
    : characters.join('');
}
