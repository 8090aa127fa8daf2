import { groupBy } from '../base/collections.ts';
import { SECONDS_PER_DAY } from '../base/time.ts';
import { fileGroups } from '../code/graph/file-cycles.ts';
import { isFix } from '../history/commit-kinds.ts';
import { commitsByFile } from '../history/hotspots.ts';
import { moduleNamer, wires } from '../map/modules.ts';
import type { Service } from '../map/services.ts';
import type { Route } from '../map/shown.ts';
import type { AuditContext } from '../rules/shared/audit-context.ts';
import { AUDIT_DAYS } from '../rules/shared/audit-context.ts';
import type { FileTrend } from '../rules/shared/hot-functions.ts';

/** The figures behind the charts of the HTML page. */
export interface Charts {
  files: {
    path: string;
    module: string;
    lines: number;
    complexity: number;
    commits: number;
    fixes: number;
    recentCommits: string[];
    /** Who made most of the commits that were read. */
    owner: string | null;
    /** Null where none of them changed it. */
    daysSinceChange: number | null;
  }[];
  /** The oldest first. `end` is in seconds since 1970. */
  weeks: { end: number; commits: number; fixes: number; authors: number }[];
  /** For the top hotspots. */
  trends: Pick<FileTrend, 'path' | 'history'>[];
  routes: Route[];
  models: number;
  services: Service[];
  modules: { name: string; files: number; hasCycle: boolean }[];
  wires: {
    from: string;
    to: string;
    imports: number;
    inCycle: boolean;
    examples: { path: string; line: number; to: string }[];
  }[];
  pairs: { of: string; path: string; together: number; outOf: number; commits: string[] }[];
}

const TRENDS_SHOWN = 4;
const SECONDS_PER_WEEK = 7 * SECONDS_PER_DAY;

export async function chartsOf(context: AuditContext): Promise<Charts> {
  const { graph, product, hotspots, pairs, survey, longer, isAsked } = context;
  const commitsOf = commitsByFile(longer.commits);
  const trends = await Promise.all(
    hotspots.slice(0, TRENDS_SHOWN).map(({ path }) => context.trendOf(path)),
  );
  const moduleOf = moduleNamer(product);
  const churn = new Map(hotspots.map((hotspot) => [hotspot.path, hotspot]));
  const looping = new Set(fileGroups(graph).flatMap(({ links }) => links));
  const inLoops = new Set([...looping].map(({ from }) => from));
  return {
    files: [...product].filter(isAsked).map((path) => {
      const { lines = 0, complexity = 1 } = graph.sources.files.get(path) ?? {};
      const { commits = 0, fixes = 0, recentCommits = [] } = churn.get(path) ?? {};
      const all = commitsOf.get(path) ?? [];
      const [most] = [...groupBy(all, ({ author }) => author.key).values()].sort(
        (a, b) => b.length - a.length,
      );
      return {
        path,
        module: moduleOf(path),
        lines,
        complexity,
        commits,
        fixes,
        recentCommits,
        owner: most?.[0].author.name ?? null,
        daysSinceChange: all[0]
          ? Math.max(0, Math.floor((longer.until - all[0].time) / SECONDS_PER_DAY))
          : null,
      };
    }),
    weeks: weeksOf(context),
    trends: trends
      .filter(({ history }) => history.length > 1)
      .map(({ path, history }) => ({ path, history })),
    routes: survey.routes.filter(({ path }) => isAsked(path)),
    models: survey.models.filter(({ path }) => isAsked(path)).length,
    services: survey.services,
    modules: [...groupBy(product, moduleOf)].map(([name, files]) => ({
      name,
      files: files.length,
      hasCycle: files.some((path) => inLoops.has(path)),
    })),
    wires: wires(context).map(({ from, to, edges }) => ({
      from,
      to,
      imports: edges.length,
      inCycle: edges.some((edge) => looping.has(edge)),
      examples: edges
        .toSorted((a, b) => Number(looping.has(b)) - Number(looping.has(a)))
        .slice(0, 8)
        .map((edge) => ({ path: edge.from, line: edge.line, to: edge.to })),
    })),
    pairs: pairs.slice(0, 12).map(({ of, path, together, outOf, commits }) => ({
      of,
      path,
      together,
      outOf,
      commits: commits.slice(0, 8),
    })),
  };
}

function weeksOf({ recent, isAsked }: AuditContext): Charts['weeks'] {
  const commits = recent.commits.filter(({ files }) => [...files.keys()].some(isAsked));
  const byWeek = groupBy(commits, ({ time }) =>
    Math.floor((recent.until - time) / SECONDS_PER_WEEK),
  );
  return Array.from({ length: Math.floor(AUDIT_DAYS / 7) }, (_, ago) => {
    const own = byWeek.get(ago) ?? [];
    return {
      end: recent.until - ago * SECONDS_PER_WEEK,
      commits: own.length,
      fixes: own.filter(({ subject }) => isFix(subject)).length,
      authors: new Set(own.map(({ author }) => author.key)).size,
    };
  }).reverse();
}
