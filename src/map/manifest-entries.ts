import { isRecord, stringsIn } from '../base/collections.ts';
import { childOf, joinPath } from '../base/paths.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadPackages } from '../code/packages.ts';
import type { Project } from '../project/project.ts';

export interface ManifestEntry {
  path: string;
  kind: 'package' | 'program';
}

const SHELL_WORD = /[\w./@-]+/g;
const SCRIPTS_THAT_START = ['start', 'dev', 'serve'];

/** What a package.json names beyond the map's entry points: its main file, subpaths and scripts. */
export async function entriesInManifests(project: Project): Promise<ManifestEntry[]> {
  const [packages, resolver] = await Promise.all([loadPackages(project), loadResolver(project)]);
  return packages.all
    .filter(({ standsAlone }) => standsAlone)
    .flatMap(({ folder, name, manifest: { main, exports, scripts } }) => {
      const resolve = (specifier: string): string[] => {
        const found = resolver.resolve(childOf(folder, 'package.json.js'), { specifier });
        return found.outcome === 'found' && found.file ? [found.file] : [];
      };
      const subpaths = name && isRecord(exports) ? Object.keys(exports) : [];
      const offered = [
        ...stringsIn([main, exports]).map((target) => `./${target}`),
        ...subpaths.filter((key) => key.startsWith('.')).map((key) => `${name}${key.slice(1)}`),
      ];
      const commands = SCRIPTS_THAT_START.map((job) => isRecord(scripts) && scripts[job]);
      const started = stringsIn(commands)
        .flatMap((command) => command.match(SHELL_WORD) ?? [])
        .map((word) => joinPath(folder, word))
        .filter((path) => project.snapshot.entries.has(path));
      return [
        ...offered.flatMap(resolve).map((path): ManifestEntry => ({ path, kind: 'package' })),
        ...started.map((path): ManifestEntry => ({ path, kind: 'program' })),
      ];
    });
}
