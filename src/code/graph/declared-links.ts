import { digest } from '../../base/hash.ts';
import type { Entry } from '../../git/repository.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { NameFacts, Reference } from '../../plugins/languages/name-facts.ts';
import { blobKey } from '../../project/cache/by-blob.ts';
import type { Project } from '../../project/project.ts';
import { entriesAt, loadSources, planReading } from '../sources.ts';
import type { Edge } from './edges.ts';
import { loadLayout } from './layout.ts';
import type { Linker } from './linker.ts';
import { type LinkedProgram, loadPrograms } from './programs.ts';

/** The position of a mention among those of its file, and a declaration that it means. */
type Link = [mention: number, to: string, name: string];

/**
 * Edges from the mention of a name to the file that declares it. Resolving any name takes the facts
 * of every file, so the links are cached until a file's mentions or anyone's declarations change.
 */
export async function loadDeclaredLinks(project: Project): Promise<Linker | undefined> {
  const programs = await loadPrograms(project, ({ names }) => names?.edges !== undefined);
  if (programs.length === 0) return undefined;
  const [{ factsOf }, layout, key] = await Promise.all([
    loadSources(project),
    loadLayout(project),
    keyOf(project, programs),
  ]);
  return {
    key,
    edgesOf(from) {
      const program = programs.find(({ language }) => language === languageOf(from));
      const names = program && factsOf(from)?.names;
      if (!names) return [];
      const mentions = [...names.declares.flatMap(({ bases = [] }) => bases), ...names.uses];
      const table = project.cache.tableAmong<Link[]>('links', digest(layout.key, key));
      const ownKey = digest(from, withoutLines(names));
      const links = table.rememberSync(ownKey, () => linksOf(from, mentions, program));
      return edgesFor(from, mentions, links, program);
    },
  };
}

async function keyOf(project: Project, programs: LinkedProgram[]): Promise<string> {
  const [{ factsOf }, { variant }] = await Promise.all([
    loadSources(project),
    planReading(project),
  ]);
  const table = project.cache.table<string>('shared-names');
  const sharedBy = (entry: Entry): string =>
    table.rememberSync(blobKey(entry.id, variant(entry)), () => {
      const names = factsOf(entry.path)?.names;
      return names ? digest(JSON.stringify(seenByOthers(names))) : '';
    });
  const shared = programs.map(({ paths, settings }) => [
    [...settings],
    paths,
    entriesAt(project, paths).map(sharedBy),
  ]);
  return digest(JSON.stringify(shared));
}

function withoutLines(names: NameFacts): string {
  return JSON.stringify(names).replace(/"line":\d+/g, '');
}

/** Without lines, so that most edits keep the stored graph. */
function seenByOthers({ declares, opens }: NameFacts): unknown {
  return [
    declares.map(({ name, role, members, bases }) => [
      name,
      role,
      members,
      bases?.map((base) => [base.name, base.scope]),
    ]),
    // Which class a base's name means may depend on any opening of its file.
    declares.some(({ bases }) => bases?.length) ? opens : opens.filter(({ isShared }) => isShared),
  ];
}

function linksOf(from: string, mentions: Reference[], { resolver }: LinkedProgram): Link[] {
  return mentions.flatMap((mention, at) =>
    resolver()
      .resolve(from, mention)
      .flatMap(({ path, name }): Link[] => (path === from ? [] : [[at, path, name]])),
  );
}

/** One for each file, at the first mention that runs. */
function edgesFor(
  from: string,
  mentions: Reference[],
  links: Link[],
  { language }: LinkedProgram,
): Edge[] {
  const candidates = links.map(([at, to, specifier]): Edge => {
    const { line = 1, isUnused } = mentions[at] ?? {};
    const kind = isUnused ? 'type' : (language.names?.edges ?? 'load');
    return { from, to, kind, line, specifier, names: ['*'] };
  });
  const edges = new Map<string, Edge>();
  for (const edge of candidates.sort((a, b) => a.line - b.line)) {
    const known = edges.get(edge.to);
    if (!known || (known.kind === 'type' && edge.kind !== 'type')) edges.set(edge.to, edge);
  }
  return [...edges.values()].sort((a, b) => a.line - b.line);
}
