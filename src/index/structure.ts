import { recordOf, sortedUnique } from '../base/collections.ts';
import { isTestCode } from '../base/file-roles.ts';
import { childOf, displayFolder, folderOf, foldersUpFrom } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { loadPackages, type Package } from '../graph/packages.ts';
import { loadSources } from '../graph/sources.ts';
import type { ExportFact, FileFacts } from '../languages/facts.ts';
import { perProject } from '../project/project.ts';
import type { Structure } from './schema.ts';

export interface BuiltStructure {
  structure: Structure;
  /** Source files and manifests whose blocks could not be built. */
  unread: string[];
}

const ROLES: [role: string, folder: RegExp][] = [
  ['examples', /(^|\/)(examples?|demos?|samples?|playgrounds?)(\/|$)/],
  ['docs', /(^|\/)(docs?|documentation)(\/|$)/],
  ['benchmarks', /(^|\/)_*bench(marks?)?_*(\/|$)/],
  ['tooling', /^(scripts|tools|\.[^/]+)(\/|$)/],
];

/** Needs no resolution and no history, which keeps it quick enough for every commit. */
export const buildStructure = perProject(async (project): Promise<BuiltStructure> => {
  const [sources, packages] = await Promise.all([loadSources(project), loadPackages(project)]);
  const unreadSources = [...sources.skipped].filter(([, reason]) => reason === 'unreadable').map(([path]) => path);
  const unreadManifests = packages.warnings.filter(({ unread }) => unread).flatMap(({ path }) => path ?? []);
  const folders = new Set([...sources.files.keys(), ...unreadSources].map(folderOf));
  const ours = packages.all.filter(({ folder }) => !sources.skipReason(childOf(folder, 'package.json')));
  return {
    structure: {
      packages: Object.fromEntries(ours.map((item) => [displayFolder(item.folder), packageBlock(item)])),
      directories: Object.fromEntries(
        [...folders].map((folder) => [displayFolder(folder), { roles: rolesOf(folder) }]),
      ),
      files: Object.fromEntries([...sources.files].map(([path, facts]) => [path, fileBlock(facts)])),
    },
    unread: [...unreadSources, ...unreadManifests],
  };
});

export function exportLabel({ name, from }: ExportFact): string {
  return name === '*' ? `* from ${redact(from?.specifier ?? '')}` : name;
}

function fileBlock({ exports, imports }: FileFacts): Structure['files'][string] {
  return {
    exports: sortedUnique(exports.map(exportLabel)),
    // A path that a function merely locates or mocks is part of that function's body.
    imports: sortedUnique(imports.filter(({ optional }) => !optional).map(({ specifier }) => redact(specifier))),
  };
}

function packageBlock({ name, manifest }: Package): Structure['packages'][string] {
  const namesIn = (...fields: string[]): string[] =>
    sortedUnique(fields.flatMap((field) => Object.keys(recordOf(manifest[field]))));
  return {
    name: name ?? null,
    dependencies: namesIn('dependencies', 'peerDependencies', 'optionalDependencies'),
    devDependencies: namesIn('devDependencies'),
  };
}

export function rolesOf(folder: string): string[] {
  const roles = [
    ...(isTestCode(`${folder}/`) ? ['tests'] : []),
    ...ROLES.filter(([, pattern]) => pattern.test(folder)).map(([role]) => role),
  ];
  return roles.length > 0 ? roles : ['source'];
}

/** Every folder that has a source file at or below it. */
export function foldersOf({ directories }: Structure): Set<string> {
  return new Set(Object.keys(directories).flatMap((folder) => [...foldersUpFrom(folder)].map(displayFolder)));
}
