import { groupBy, memoize } from '../../base/collections.ts';
import { isInside } from '../../base/paths.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { allEdges, type Graph, loadGraph } from '../../code/graph/graph.ts';
import { loadHandWritten, readTexts } from '../../code/texts.ts';
import { asOfToday, COCHANGE_COMMITS, replay } from '../../history/baskets.ts';
import { type Partner, strongestPairs } from '../../history/cochange.ts';
import { type History, loadHistory } from '../../history/history.ts';
import {
  commitsByFile,
  type Hotspot,
  LONGEST_WINDOW_DAYS,
  rankHotspots,
} from '../../history/hotspots.ts';
import { loadSurvey, type Survey } from '../../map/survey.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import type { FileTrend } from './hot-functions.ts';
import { trendOf } from './hot-functions.ts';

/** What every part of an audit reads. */
export interface AuditContext {
  project: Project;
  graph: Graph;
  survey: Survey;
  /** The source files that ship: no tests, examples, docs or tooling. */
  product: Set<string>;
  /** With the edges of generated files. */
  incoming: Map<string, Edge[]>;
  outgoing: Map<string, Edge[]>;
  /** Of hand-written and generated files. */
  texts: Map<string, string>;
  recent: History;
  hotspots: Hotspot[];
  pairs: Partner[];
  /**
   * The ids of each file's small commits. A reformatting or an upgrade touches files that share
   * nothing.
   */
  focusedCommits: Map<string, string[]>;
  isHistoryComplete: boolean;
  /** The commits from which files that change together are learnt. */
  longer: History;
  /** The folder that the audit is about. The rest still counts as its users. */
  folder: string;
  isAsked(path: string): boolean;
  trendOf(path: string): Promise<FileTrend>;
}

const FOCUSED_FILES = 6;

export const AUDIT_DAYS = LONGEST_WINDOW_DAYS;

export async function loadAuditContext(project: Project, folder = ''): Promise<AuditContext> {
  const [graph, survey, recent, longer, paths] = await Promise.all([
    loadGraph(project),
    loadSurvey(project),
    loadHistory(project, { days: AUDIT_DAYS }),
    loadHistory(project, { commits: COCHANGE_COMMITS }),
    loadHandWritten(project),
  ]);
  const product = new Set([...graph.sources.files.keys()].filter(isProduct));
  const texts = await readTexts(project, [...paths, ...graph.sources.generated.keys()]);
  const pairs = strongestPairs(
    asOfToday(await replay(project, longer), longer),
    longer.today.keys(),
  );
  const commitsOf = commitsByFile(recent.commits);
  const isAsked = (path: string): boolean => path === folder || isInside(folder, path);
  return {
    project,
    folder,
    isAsked,
    trendOf: memoize((path: string) => trendOf(project, path, commitsOf.get(path) ?? [])),
    longer,
    graph,
    survey,
    product,
    incoming: groupBy(allEdges(graph), ({ to }) => to),
    outgoing: groupBy(allEdges(graph), ({ from }) => from),
    texts,
    recent,
    hotspots: rankHotspots(recent, graph.sources, AUDIT_DAYS).filter(
      ({ path }) => product.has(path) && isAsked(path),
    ),
    pairs: pairs.filter(
      ({ of, path }) => product.has(of) && product.has(path) && (isAsked(of) || isAsked(path)),
    ),
    focusedCommits: new Map(
      [...commitsByFile(recent.commits.filter(({ size }) => size <= FOCUSED_FILES))].map(
        ([path, own]) => [path, own.map(({ id }) => id)],
      ),
    ),
    isHistoryComplete: !recent.cutOff && !longer.cutOff,
  };
}
