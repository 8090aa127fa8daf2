import { append, groupBy, memoize, once } from '../../base/collections.ts';
import { LARGEST_SOURCE } from '../../base/limits.ts';
import { nameOf } from '../../base/paths.ts';
import { decodeText } from '../../base/text.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { Language } from '../../plugins/languages/language.ts';
import type { NameFacts } from '../../plugins/languages/name-facts.ts';
import type { Declaration, NameResolver, Program } from '../../plugins/languages/names.ts';
import { deriveByBlob } from '../../project/cache/by-blob.ts';
import { type Project, perCode, perLayout } from '../../project/project.ts';
import { loadSources, planReading, type Sources } from '../sources.ts';
import { loadResolver } from './resolver.ts';

export interface LinkedProgram extends Program {
  language: Language;
  /** The files of the language that have facts. Unlike `files`, this parses none. */
  paths: string[];
  /** Made at the first call, since a stored graph mostly needs none. */
  resolver(): NameResolver;
}

const loadPathsByLanguage = perLayout(async (project) => {
  const { wanted } = await planReading(project);
  return groupBy(
    wanted.filter((path) => languageOf(path)?.names),
    languageOf,
  );
});

const programLoader = perCode((project) =>
  memoize((language: Language) => linkProgram(project, language)),
);

/** One for each language of the repository that finds files by name, and that `isWanted`. */
export async function loadPrograms(
  project: Project,
  isWanted: (language: Language) => boolean = () => true,
): Promise<LinkedProgram[]> {
  const languages = [...(await loadPathsByLanguage(project)).keys()].filter(
    (each) => each !== undefined,
  );
  const programs = await Promise.all(languages.filter(isWanted).map(programLoader(project)));
  return programs.filter((program) => program !== undefined);
}

async function linkProgram(
  project: Project,
  language: Language,
): Promise<LinkedProgram | undefined> {
  if (!language.names) return undefined;
  const [byLanguage, sources, imports, settings, makeResolver] = await Promise.all([
    loadPathsByLanguage(project),
    loadSources(project),
    loadResolver(project),
    readSettings(project, language.names.settings),
    language.names.load(),
  ]);
  const paths = (byLanguage.get(language) ?? []).filter(
    (path) => sources.files.has(path) || sources.generated.has(path),
  );
  const names = once(() => gatherNames(paths, sources));
  const program: LinkedProgram = {
    language,
    paths,
    settings,
    imports,
    get files() {
      return names().files;
    },
    get declarations() {
      return names().declarations;
    },
    resolver: once(() => makeResolver(program)),
  };
  return program;
}

function gatherNames(paths: string[], sources: Sources): Pick<Program, 'files' | 'declarations'> {
  const files = new Map<string, NameFacts>();
  const declarations = new Map<string, Declaration[]>();
  for (const path of paths) {
    const names = sources.factsOf(path)?.names;
    if (!names) continue;
    files.set(path, names);
    for (const declared of names.declares)
      append(declarations, declared.name, { ...declared, path });
  }
  return { files, declarations };
}

async function readSettings(
  project: Project,
  names: RegExp | undefined,
): Promise<Map<string, string>> {
  if (!names) return new Map();
  const entries = [...project.snapshot.entries.values()].filter(
    ({ path, kind }) => kind === 'file' && names.test(nameOf(path)),
  );
  return deriveByBlob(project.snapshot, entries, {
    table: project.cache.table<string>('name-settings', 200),
    prepare: () => (content) => (content.length > LARGEST_SOURCE ? '' : decodeText(content)),
  });
}
