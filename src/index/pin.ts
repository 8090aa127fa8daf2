import { configPathTest } from '../base/globs.ts';
import { maskSecrets } from '../base/secrets.ts';
import { isoDate } from '../base/time.ts';
import { countTokens } from '../base/token-count.ts';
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
import { LISTS, renderMarkdown } from './markdown.ts';
import { countFiles, describePackages, keyFiles, largestFolders } from './overview.ts';
import { pinnedSurvey } from './pinned-survey.ts';
import { LINKED_LATER } from './readers.ts';
import type { Pin } from './schema.ts';
import { pinSchema } from './schema.ts';
import { blockReader, buildStructure, type WrittenStructure } from './structure.ts';

/** Leaves room for the marker of the user section, and for other tokenizers. */
const MARKDOWN_TOKENS = 1880;
const ROWS_KEPT = 10;
const MANY = 8;
const LOOP_STEPS_KEPT = 4;
const MOST_ROWS_SHOWN: Record<(typeof LISTS)[number], number> = {
  commands: 4,
  entryPoints: 10,
  services: 10,
  routes: 8,
  tests: 4,
  catalogue: 7,
  environment: 20,
  packages: 20,
  folders: 16,
  keyFiles: 10,
  hotspots: 8,
  cochange: 5,
  cycles: 3,
  recent: 3,
};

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
  const { track: _, purposes: __, priority, ...staleness } = project.config.index;
  const packages = describePackages(graph, units);
  const folders = largestFolders(graph, units, configPathTest(priority));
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
    ...(await pinnedSurvey(project)),
    keyFiles: keyFiles(graph),
    hotspots: rankHotspots(recent, graph.sources, DEFAULT_DAYS)
      .filter(({ commits }) => commits > 1)
      .slice(0, ROWS_KEPT)
      .map(({ path, commits, fixes, authors, complexity }) => ({
        path,
        commits,
        fixes,
        authors,
        complexity,
      })),
    cochange: strongestPairs(asOfToday(await replay(project, longer), longer), longer.today.keys())
      .slice(0, ROWS_KEPT)
      .map(({ of, path, together, outOf }) => ({ files: [of, path], together, outOf })),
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
  const fitted = fitToBudget(pin, structure);
  // A pin that fails its schema would be called damaged by every later run.
  pinSchema.parse(fitted);
  return fitted;
});

/**
 * Adds a row to each list in turn while the page fits, so that long paths in one list starve no
 * other.
 */
function fitToBudget(pin: Pin, structure: WrittenStructure): Pin {
  const size = (shown: Pin['shown']): number =>
    countTokens(renderMarkdown({ ...pin, shown }, structure, blockReader(structure)));
  // Beside many examples and fixtures, only the product's own are worth a row.
  const ofProduct = (paths: string[]): number =>
    paths.length > MANY
      ? paths.filter((path) => isProduct(`${path}/`.replace(/^\.\//, ''))).length || paths.length
      : paths.length;
  const most = {
    ...MOST_ROWS_SHOWN,
    packages: Math.min(MOST_ROWS_SHOWN.packages, ofProduct(pin.packages.map(({ path }) => path))),
    cycles: Math.min(
      MOST_ROWS_SHOWN.cycles,
      ofProduct(pin.cycles.map(({ loop }) => loop[0] ?? '')),
    ),
  };
  let shown: Pin['shown'] = Object.fromEntries(LISTS.map((list) => [list, 0]));
  for (let rows = 1; rows <= MOST_ROWS_SHOWN.packages; rows++) {
    for (const list of LISTS) {
      if (shown[list] !== rows - 1 || rows > Math.min(pin[list].length, most[list])) continue;
      const longer = { ...shown, [list]: rows };
      if (size(longer) <= MARKDOWN_TOKENS) shown = longer;
    }
  }
  return { ...pin, shown, tokens: { markdown: size(shown) } };
}

function excerpt(text: string, length: number): string {
  const characters = [...maskSecrets('', text).trim()];
  return characters.length > length
    ? `${characters.slice(0, length - 1).join('')}…`
    : characters.join('');
}
