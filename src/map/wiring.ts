import { groupBy, sortedUnique } from '../base/collections.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { importerFinder } from '../code/graph/importers.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { evaluateEach } from '../code/settings/constants.ts';
import { storedEvaluation } from '../code/settings/stored.ts';
import { readTexts } from '../code/texts.ts';
import type { Place } from '../plugins/constants/value.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { loadFrameworkCode } from '../plugins/frameworks/all.ts';
import type { Wiring } from '../plugins/frameworks/framework.ts';
import { Application } from '../plugins/frameworks/shared/application.ts';
import { type Found, joinFound } from '../plugins/frameworks/shared/found.ts';
import { languageOf } from '../plugins/languages/all.ts';
import type { Language } from '../plugins/languages/language.ts';
import type { Project } from '../project/project.ts';
import { fileFinders } from './declaring-files.ts';
import { loadSignals } from './signals.ts';

export interface Wired extends Found {
  /** Where following the code was given up, or a file could not be read. */
  gaps: Place[];
}

/** What the frameworks find by following the code that sets them up, one language at a time. */
export async function followWiring(project: Project): Promise<Wired> {
  const signals = [...(await loadSignals(project))].filter(([path]) => isProduct(path));
  const titles = new Set(signals.flatMap(([, { signs }]) => signs));
  const frameworks = (await loadFrameworkCode(({ title }) => titles.has(title))).flatMap(
    ({ title, language, wiring }) => (language && wiring ? { title, language, wiring } : []),
  );
  const parts: Wired[] = [];
  for (const [language, own] of groupBy(frameworks, (framework) => framework.language)) {
    const files = signals.filter(([path]) => languageOf(path) === language);
    const concerns = (
      path: string,
      found: string[],
      { title, wiring }: (typeof own)[number],
    ): boolean => found.includes(title) || wiring.places?.test(path) === true;
    const shown = files.filter(([path, { signs, hints }]) =>
      own.some((framework) => concerns(path, [...signs, ...hints], framework)),
    );
    const handingOn = files.filter(([, { signs }]) =>
      own.some(({ title, wiring }) => wiring.followsImporters && signs.includes(title)),
    );
    const importersOf = importerFinder((await loadGraph(project)).packed);
    const importers = handingOn
      .flatMap(([path]) => importersOf(path))
      .filter(
        (path) =>
          isProduct(path) &&
          languageOf(path) === language &&
          /\.(?!vue|svelte|astro)\w+$/.test(path),
      );
    const chosen = new Set(sortedUnique([...shown.map(([path]) => path), ...importers]));
    // From the top, files are loaded in the application's own order, on which middleware depends.
    const isImported = (path: string): number =>
      Number(importersOf(path).some((importer) => chosen.has(importer)));
    const wired = [...chosen].sort((a, b) => isImported(a) - isImported(b));
    parts.push(
      await follow(
        project,
        language,
        own.map(({ wiring }) => wiring),
        wired,
        files.map(([path]) => path),
      ),
    );
  }
  return { ...joinFound(parts), gaps: parts.flatMap(({ gaps }) => gaps) };
}

async function follow(
  project: Project,
  language: Language,
  wirings: Wiring[],
  wired: string[],
  all: string[],
): Promise<Wired> {
  const { entries } = project.snapshot;
  const settings = [...entries.keys()].filter((path) =>
    wirings.some((wiring) => wiring.settings?.test(path)),
  );
  // Where names are found without imports, any file may come to declare one.
  const read = [...(language.declarations ? all : wired), ...settings];
  const question = [
    wired,
    read.map((path) => entries.get(path)?.id),
    wirings.map(({ signs }) => signs.source),
  ];
  return storedEvaluation(project, 'wiring', question, async () => {
    const [texts, resolver] = await Promise.all([readTexts(project, read), loadResolver(project)]);
    const finders = fileFinders(language, texts, resolver);
    const lastRead = project.cache.table<string[]>('wiring-files', 20);
    const memory = language.fileTypes[0]?.name ?? '';
    const [run] = await evaluateEach(
      project,
      [wired],
      (paths, files) => {
        const unread = paths.filter((path) => !files.read(path)).map((path) => ({ path, line: 1 }));
        const application = new Application(
          { files, wired: new Set(paths), texts, ...finders },
          wirings,
        );
        return { ...application.follow(), gaps: [...unread, ...application.gaps] };
      },
      { resolver, likely: sortedUnique([...wired, ...(lastRead.get(memory) ?? [])]) },
    );
    lastRead.set(memory, run?.inputs ?? []);
    return {
      ...joinFound([]),
      gaps: [],
      ...run?.result,
      inputs: run?.inputs ?? [],
      isComplete: run?.isComplete ?? true,
    };
  });
}
