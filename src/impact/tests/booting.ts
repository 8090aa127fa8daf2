import { folderOf, foldersUpFrom, pathWithin } from '../../base/paths.ts';
import { loadGraph } from '../../code/graph/graph.ts';
import { reachOf } from '../../code/graph/importers.ts';
import { incomingOf } from '../../code/links.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { readTexts } from '../../code/texts.ts';
import { loadTies } from '../../code/ties/all.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import { FRAMEWORKS } from '../../plugins/frameworks/all.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { perProject } from '../../project/project.ts';

/** The tests that boot a framework's whole application, and so run what it finds by place. */
export interface Booting {
  tests: string[];
  loads(path: string): boolean;
  handsOut(path: string): boolean;
}

const PLACES = FRAMEWORKS.flatMap(({ places }) => (places?.bootedBy ? places : []));

/** A path may start at any folder, since the application's need not be the repository's. */
function fits(pattern: RegExp | undefined, path: string): boolean {
  return [...foldersUpFrom(folderOf(path))].some((folder) =>
    pattern?.test(pathWithin(folder, path)),
  );
}

/** By paths alone, so that it costs nothing to ask. */
export function mayBeHandedOut(path: string): boolean {
  return PLACES.some(({ handsOut }) => fits(handsOut, path));
}

export function mayBeLoaded(path: string): boolean {
  return PLACES.some(({ loads }) => fits(loads, path));
}

export const loadBooting = perProject(async (project): Promise<Booting[]> => {
  const [graph, tests, ties] = await Promise.all([
    loadGraph(project),
    loadTests(project),
    loadTies(project),
  ]);
  const incoming = incomingOf(graph, ties);
  const texts = await readTexts(project, [...graph.sources.files.keys()].filter(isTestCode));
  const usersOf = (path: string): string[] => [
    ...incoming
      .edgesInto(path)
      .map(({ from }) => from)
      .filter(isTestCode),
    ...(tests.setUp.get(path) ?? []),
  ];
  return PLACES.flatMap(({ bootedBy, loads, handsOut }): Booting | [] => {
    const booters = [...texts].flatMap(([path, text]) => (bootedBy?.test(text) ? path : []));
    const booting = [...reachOf(usersOf, booters)].filter((path) => tests.files.has(path));
    if (booting.length === 0) return [];
    const languages = new Set(booting.map(languageOf));
    const isOurs = (path: string): boolean => !dialectOf(path) || languages.has(languageOf(path));
    return {
      tests: booting,
      loads: (path) => isOurs(path) && fits(loads, path),
      handsOut: (path) => isOurs(path) && fits(handsOut, path),
    };
  });
});
