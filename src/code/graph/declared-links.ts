import { digest } from '../../base/hash.ts';
import type { NameFacts } from '../../plugins/languages/name-facts.ts';
import type { Project } from '../../project/project.ts';
import type { Edge } from './edges.ts';
import type { Linker } from './linker.ts';
import { type LinkedProgram, loadPrograms } from './programs.ts';

/** Edges from the mention of a name to the file that declares it. */
export async function loadDeclaredLinks(project: Project): Promise<Linker | undefined> {
  const programs = await loadPrograms(project, ({ names }) => names?.edges !== undefined);
  if (programs.length === 0) return undefined;
  const shared = programs.map(({ files, settings }) => [
    [...settings],
    [...files].map(([path, names]) => [path, seenByOthers(names)]),
  ]);
  return {
    key: digest(JSON.stringify(shared)),
    edgesOf: (from) => programs.flatMap((program) => edgesIn(program, from)),
  };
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

/** One for each file, at the first mention that runs. */
function edgesIn({ files, language, resolver }: LinkedProgram, from: string): Edge[] {
  const names = files.get(from);
  if (!names) return [];
  const mentions = [...names.declares.flatMap(({ bases = [] }) => bases), ...names.uses];
  const edges = new Map<string, Edge>();
  for (const mention of mentions.sort((a, b) => a.line - b.line)) {
    const kind = mention.isUnused ? 'type' : (language.names?.edges ?? 'load');
    for (const { path: to, name } of resolver().resolve(from, mention)) {
      const known = edges.get(to);
      if (to === from || (known && (known.kind !== 'type' || kind === 'type'))) continue;
      edges.set(to, { from, to, kind, line: mention.line, specifier: name, names: ['*'] });
    }
  }
  return [...edges.values()].sort((a, b) => a.line - b.line);
}
