import { groupBy } from '../base/collections.ts';
import { escapeRegExp } from '../base/text.ts';
import { loadEdgeFinder } from '../code/graph/edges.ts';
import { loadOutlines } from '../code/outlines.ts';
import { readTexts, splitLines } from '../code/texts.ts';
import type { Place } from '../plugins/constants/value.ts';
import type { Code, RouteFact } from '../plugins/frameworks/shared/found.ts';
import type { Project } from '../project/project.ts';
import { loadInventory } from './inventory.ts';

/** How one request gets from its route to the data. */
export interface RequestWay {
  route: RouteFact;
  /** The functions between its handler and the models. */
  through: Required<Code>[];
  /** Each at the line that names it. */
  models: (Place & { name: string })[];
}

const MOST_TRIED = 25;
const MOST_CALLS = 2;
const MOST_CALLEES = 12;

/** Of the routes of the busiest files, the first that are seen to reach a model. */
export async function requestWays(
  project: Project,
  most: number,
  isAsked: (path: string) => boolean = () => true,
): Promise<RequestWay[]> {
  const { routes, models } = await loadInventory(project);
  const handled = routes.filter(
    ({ handler, isPartial }) => handler.at && !isPartial && isAsked(handler.at.path),
  );
  const candidates = [...groupBy(handled, ({ handler }) => handler.at?.path).values()]
    .sort((a, b) => b.length - a.length)
    .map((own) => own.find(({ method }) => method === 'POST' || method === 'MUTATION') ?? own[0]);
  const ways: RequestWay[] = [];
  for (const route of models.length > 0 ? candidates.slice(0, MOST_TRIED) : []) {
    const way = ways.length < most && (await wayOf(project, route));
    if (way) ways.push(way);
  }
  const [plain] = candidates;
  return ways.length === 0 && plain ? [{ route: plain, through: [], models: [] }] : ways;
}

/** A call is followed by its name, into the same file or one that this imports. */
async function wayOf(project: Project, route: RouteFact): Promise<RequestWay | undefined> {
  const [{ models }, edgesOf] = await Promise.all([
    loadInventory(project),
    loadEdgeFinder(project),
  ]);
  const spellings = models.map(({ name, source }) => ({
    name,
    pattern: new RegExp(
      source === 'Prisma'
        ? `\\.${escapeRegExp(name.charAt(0).toLowerCase() + name.slice(1))}\\.(find|create|update|upsert|delete|count)`
        : `(?<![\\w'"/-])${escapeRegExp(name)}(?=[.(:>,)])`,
    ),
  }));
  let round = route.handler.at ? [[{ name: route.handler.name, at: route.handler.at }]] : [];
  for (let calls = 0; calls <= MOST_CALLS; calls++) {
    const next: Required<Code>[][] = [];
    for (const chain of round.slice(0, MOST_CALLEES)) {
      const { path = '', line: first = 1, lastLine } = chain.at(-1)?.at ?? {};
      const lines = splitLines((await readTexts(project, [path])).get(path) ?? '').slice(
        first - 1,
        lastLine,
      );
      const named = spellings.flatMap(({ name, pattern }) => {
        const at = lines.findIndex((text) => pattern.test(text) && !/^\s*(#|\/\/|\*)/.test(text));
        return at === -1 ? [] : { name, path, line: first + at };
      });
      if (named.length > 0) return { route, through: chain.slice(1), models: named };
      const called = new Set(
        lines
          .slice(1)
          .join('\n')
          .match(/\w{4,}(?=\()/g),
      );
      const outlines = await loadOutlines(project, [
        path,
        ...edgesOf(path).edges.map(({ to }) => to),
      ]);
      for (const [file, symbols] of outlines)
        for (const { name, parent, line, endLine } of symbols.filter(
          (symbol) =>
            called.has(symbol.name) && symbol.endLine > symbol.line && symbol.kind !== 'class',
        ))
          if (file !== path || line !== first)
            next.push([
              ...chain,
              {
                name: parent ? `${parent}.${name}` : name,
                at: { path: file, line, lastLine: endLine },
              },
            ]);
    }
    round = next;
  }
  return undefined;
}
