import { groupBy, memoize } from '../base/collections.ts';
import type { CommitEvidence, LineEvidence } from '../base/findings.ts';
import { displayFolder, folderOf, isInside } from '../base/paths.ts';
import { count, someOf } from '../base/wording.ts';
import { citeImport } from '../check/cycle-findings.ts';
import type { Edge } from '../graph/edges.ts';
import { centralityOf } from '../query/centrality.ts';
import { loadOutlines } from '../query/outlines.ts';
import type { EntryPoint } from '../survey/entry-points.ts';
import { findPurposes } from '../survey/purposes.ts';
import type { Context } from './context.ts';

export type Proof = (LineEvidence & { endLine?: number }) | CommitEvidence;

/** Something that the audit says, before it is numbered. */
export interface Statement {
  text: string;
  proofs: Proof[];
}

const MOST_ENTRY_POINTS = 8;
const KEY_FILES = 8;
const STARTUP_STEPS = 4;
const MOST_WIRES = 12;
const LEAST_IMPORTS = 3;
const MOST_MODULES = 24;

const at = ({ path, line }: LineEvidence, detail: string): Proof => ({ path, line, detail });

export async function summary({ project, survey }: Context): Promise<Statement[]> {
  const { kinds, frameworks, entryPoints, routes, services, units, testRunners } = survey;
  const purpose = (await findPurposes(project, [''])).get('');
  const manifests = units
    .filter(({ isProduct }) => isProduct)
    .map(({ manifest }) => at({ path: manifest, line: 1 }, 'a manifest'));
  const names = (items: { name: string }[]): string =>
    someOf(
      items.map(({ name }) => name),
      8,
    );
  const declaring = (items: ({ name: string } & LineEvidence)[]): Proof[] =>
    items.slice(0, 8).map((item) => at(item, `declares ${item.name}`));
  const routeFiles = [...groupBy(routes, ({ path }) => path).values()].flatMap((list) => list.slice(0, 1));
  return [
    {
      text: `It describes itself as: ${purpose?.text}`,
      proofs: purpose?.source ? [at(purpose.source, 'its description')] : [],
    },
    {
      text: `Its kind is ${kinds.join(', ')}.`,
      proofs:
        kinds.length === 0
          ? []
          : [
              ...manifests.slice(0, 3),
              ...entryPoints
                .slice(0, 2)
                .map(({ declaredAt, kind }) => at(declaredAt, `declares a ${kind} entry point`)),
            ],
    },
    { text: `It is built with ${names(frameworks)}.`, proofs: declaring(frameworks) },
    { text: `It is tested with ${names(testRunners)}.`, proofs: declaring(testRunners) },
    { text: `Its services are ${names(services)}.`, proofs: declaring(services) },
    {
      text: `It declares ${count(routes.length, 'HTTP route')} in ${count(routeFiles.length, 'file')}.`,
      proofs: routeFiles.slice(0, 5).map((route) => at(route, `${route.method} ${route.route}`)),
    },
    ...commands({ survey }),
  ];
}

export function commands({ survey }: Pick<Context, 'survey'>): Statement[] {
  return [...groupBy(survey.commands, ({ folder }) => folder)].slice(0, 6).map(([folder, list]) => ({
    text: `${folder ? `In ${folder}` : 'At the root'}, run ${list.map(({ command }) => `\`${command}\``).join(', ')}.`,
    proofs: list.map((item) => at(item, `the ${item.job} command`)),
  }));
}

/** From each entry point, the import that brings in the most code, step by step. */
export function startup({ survey, outgoing, graph }: Context): Statement[] {
  const homeOf = (path: string): unknown => survey.units.findLast(({ folder }) => isInside(folder, path));
  // A JavaScript program often starts through `import()`. In Python, an import in a function is for a rare case.
  const runs = ({ kind, from }: Edge): boolean => kind === 'load' || (kind === 'deferred' && !from.endsWith('.py'));
  const loads = memoize((path: string): Edge[] =>
    (outgoing.get(path) ?? []).filter(
      (edge) =>
        runs(edge) && edge.names.length > 0 && graph.sources.factsOf(edge.to) && homeOf(edge.to) === homeOf(path),
    ),
  );
  const programs = new Set(
    survey.entryPoints.filter(({ kind, name }) => kind === 'bin' && name).map(({ path }) => path),
  );
  const isAlias = ({ path, name }: EntryPoint): boolean => !name && loads(path).some(({ to }) => programs.has(to));
  const reach = (start: string, visited: readonly string[]): number => {
    const reached = new Set([start]);
    for (const path of reached) for (const { to } of loads(path)) if (!visited.includes(to)) reached.add(to);
    return reached.size;
  };
  return survey.entryPoints
    .filter((entry) => !isAlias(entry))
    .slice(0, MOST_ENTRY_POINTS)
    .map(({ kind, name, path, declaredAt }) => {
      const [visited, steps] = [[path], [] as Edge[]];
      while (steps.length < STARTUP_STEPS) {
        const options = loads(visited.at(-1) ?? '')
          .filter(({ to }) => !visited.includes(to))
          .map((edge) => ({ edge, size: reach(edge.to, visited) + loads(edge.to).length }));
        const [best] = options.sort((a, b) => b.size - a.size);
        if (!best || best.size === 1) break;
        steps.push(best.edge);
        visited.push(best.edge.to);
      }
      const what =
        kind === 'exports' ? 'library' : kind === 'bin' ? 'program' : kind === 'browser' ? 'browser code' : kind;
      const chain = steps.length > 0 ? `, and its heaviest imports lead to ${visited.slice(1).join(' → ')}` : '';
      return {
        text: `${name || kind !== 'bin' ? 'The' : 'A'} ${what}${name ? ` ${name}` : ''} starts in ${path}${chain}.`,
        proofs: [at(declaredAt, `declares a ${kind} entry point`), ...steps.map((edge) => citeImport(edge))],
      };
    });
}

export async function capsules({ project, graph, product, incoming }: Context): Promise<Statement[]> {
  const ranks = centralityOf(graph);
  const usersOf = (path: string): Edge[] =>
    (incoming.get(path) ?? []).filter(({ from, names }) => product.has(from) && names.length > 0);
  const weight = (path: string): number =>
    (ranks.get(path) ?? 0) * Math.log(1 + (graph.sources.files.get(path)?.complexity ?? 1));
  const isBarrel = (path: string): boolean => {
    const exports = (graph.sources.files.get(path)?.exports ?? []).filter(({ incidental }) => !incidental);
    return exports.filter(({ from }) => from).length * 2 >= exports.length;
  };
  const key = [...product]
    .filter((path) => usersOf(path).length > 1 && !isBarrel(path))
    .sort((a, b) => weight(b) - weight(a))
    .slice(0, KEY_FILES);
  return [...(await loadOutlines(project, key))].map(([path, outline]) => {
    const users = usersOf(path);
    const demand = (name: string): number => users.filter(({ names }) => names.includes(name)).length;
    const main = outline
      .filter(({ parent, exported }) => exported && !parent)
      .sort((a, b) => demand(b.name) - demand(a.name) || b.endLine - b.line - (a.endLine - a.line))
      .filter(({ name }, place) => place === 0 || demand(name) > 0)
      .slice(0, 3);
    const offers = main.map(({ name, summary: about }, place) =>
      place === 0 && about ? `${name} (${about.replace(/\.$/, '')})` : name,
    );
    return {
      text: `${path} is imported by ${count(new Set(users.map(({ from }) => from)).size, 'file')}, and offers ${offers.join(', ')}.`,
      proofs:
        main.length === 0
          ? []
          : [
              ...main.map(({ name, kind, line, endLine }) => ({ path, line, endLine, detail: `the ${kind} ${name}` })),
              ...users.slice(0, 1).map((edge) => citeImport(edge)),
            ],
    };
  });
}

/** Folders, as deep as gives a number that can be taken in. */
export function moduleNamer(product: ReadonlySet<string>): (path: string) => string {
  const cut =
    (depth: number) =>
    (path: string): string =>
      displayFolder(folderOf(path).split('/').slice(0, depth).join('/'));
  let depth = 1;
  while (depth < 12 && new Set([...product].map(cut(depth + 1))).size <= MOST_MODULES) depth++;
  return cut(new Set([...product].map(cut(depth))).size < 4 ? depth + 1 : depth);
}

export function wires({ graph, product }: Context): { from: string; to: string; edges: Edge[] }[] {
  const moduleOf = moduleNamer(product);
  const crossing = graph.edges.filter(
    ({ from, to, kind }) => kind !== 'type' && product.has(from) && product.has(to) && moduleOf(from) !== moduleOf(to),
  );
  return [...groupBy(crossing, ({ from, to }) => `${moduleOf(from)}\0${moduleOf(to)}`).values()]
    .map((edges) => ({ from: moduleOf(edges[0]?.from ?? ''), to: moduleOf(edges[0]?.to ?? ''), edges }))
    .sort((a, b) => b.edges.length - a.edges.length);
}

export function wiring(context: Context): Statement[] {
  return wires(context)
    .filter(({ edges }) => edges.length >= LEAST_IMPORTS)
    .slice(0, MOST_WIRES)
    .map(({ from, to, edges }) => ({
      text: `${from} uses ${to} in ${count(edges.length, 'import')}.`,
      proofs: edges.slice(0, 1).map((edge) => citeImport(edge)),
    }));
}

/** What each package's entry point offers, found through its re-exports. */
export async function publicApi({ project, survey, graph, outgoing, incoming }: Context): Promise<Statement[]> {
  const statements: Statement[] = [];
  for (const { path: entry, name: owner } of survey.entryPoints.filter(({ kind }) => kind === 'exports').slice(0, 4)) {
    const offered: { path: string; name: string; as: string }[] = [];
    const pending = [{ path: entry, name: '*', as: '*' }];
    for (const { path, name, as } of pending) {
      for (const item of graph.sources.files.get(path)?.exports ?? []) {
        if (name !== '*' && item.name !== name && item.name !== '*') continue;
        const wanted =
          item.name === '*' ? { name, as } : { name: item.from?.name ?? item.name, as: as === '*' ? item.name : as };
        const to = outgoing.get(path)?.find(({ specifier }) => specifier === item.from?.specifier)?.to;
        if (!item.from) offered.push({ path, ...wanted });
        else if (
          to &&
          (item.name === '*' || item.from.name !== '*') &&
          !pending.some((seen) => seen.path === to && seen.name === wanted.name)
        )
          pending.push({ path: to, ...wanted });
      }
    }
    const outlines = await loadOutlines(project, new Set(offered.map(({ path }) => path)));
    const demand = ({ as }: { as: string }): number =>
      (incoming.get(entry) ?? []).filter(({ names }) => names.includes(as)).length;
    const symbols = offered
      .sort((a, b) => demand(b) - demand(a))
      .flatMap(({ path, name, as }) => {
        const symbol = outlines
          .get(path)
          ?.find((item) => item.name === name && !item.parent && !/^(type|interface)$/.test(item.kind));
        return symbol && !as.startsWith('_')
          ? [
              {
                text: `${owner} offers the ${symbol.kind} \`${as}\`.${symbol.summary ? ` ${symbol.summary}` : ''}`,
                proofs: [{ path, line: symbol.line, endLine: symbol.endLine, detail: `declares ${name}` }],
              },
            ]
          : [];
      });
    statements.push(...symbols.slice(0, 15));
  }
  return statements;
}
