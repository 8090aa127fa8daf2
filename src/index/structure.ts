import { recordOf, sortedUnique } from '../base/collections.ts';
import { childOf, displayFolder, folderOf } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { loadPackages } from '../code/packages.ts';
import { entriesAt, loadSources, planReading, prepareFacts } from '../code/sources.ts';
import type { Package } from '../plugins/ecosystems/npm/packages.ts';
import { rolesOf } from '../plugins/file-roles.ts';
import type { ExportFact, FileFacts } from '../plugins/languages/facts.ts';
import { deriveByBlob } from '../project/cache/by-blob.ts';
import { loadMarkings } from '../project/markings.ts';
import { type Project, perCode } from '../project/project.ts';
import { serializeFile } from './format.ts';
import type { Structure } from './schema.ts';

export type StructureOf<File> = Omit<Structure, 'files'> & { files: Record<string, File> };

/** With each file's block as text, which is all that writing the index needs. */
export type WrittenStructure = StructureOf<string>;

export interface BuiltStructure<File = FileBlock> {
  structure: StructureOf<File>;
  /** Source files and manifests whose blocks could not be built. */
  unread: string[];
}

export type FileBlock = Structure['files'][string];

const LEFT_OUT = '';

/** Needs no resolution and no history, which keeps it quick enough for every commit. */
export const buildStructure = perCode(async (project): Promise<BuiltStructure<string>> => {
  const { files, unreadSources } = await fileBlocks(project);
  return structureAround(
    project,
    files,
    [...Object.keys(files), ...unreadSources].map(folderOf),
    unreadSources,
  );
});

/** Adds the blocks of the packages and of `folders` to those of some files. */
export async function structureAround<File>(
  project: Project,
  files: Record<string, File>,
  folders: Iterable<string>,
  unreadSources: readonly string[],
): Promise<BuiltStructure<File>> {
  const [packages, markingOf] = await Promise.all([loadPackages(project), loadMarkings(project)]);
  const unreadManifests = packages.warnings
    .filter(({ unread }) => unread)
    .flatMap(({ path }) => path ?? []);
  const ours = packages.all.filter(
    ({ folder }) =>
      (markingOf(childOf(folder, 'package.json')) ?? 'hand-written') === 'hand-written',
  );
  return {
    structure: {
      packages: Object.fromEntries(
        ours.map((item) => [displayFolder(item.folder), packageBlock(item)]),
      ),
      directories: Object.fromEntries(
        [...new Set(folders)].map((folder) => [displayFolder(folder), directoryBlock(folder)]),
      ),
      files,
    },
    unread: [...unreadSources, ...unreadManifests],
  };
}

/** Blocks have a cache of their own, which loads in a fraction of the time that all facts take. */
async function fileBlocks(
  project: Project,
): Promise<{ files: Record<string, string>; unreadSources: string[] }> {
  const reading = await planReading(project);
  const wanted = entriesAt(
    project,
    reading.wanted.filter((path) => !reading.markings.has(path)),
  );
  const blocks = await deriveByBlob<string>(project.snapshot, wanted, {
    table: project.cache.table('blocks'),
    variant: reading.variant,
    prepare() {
      const extract = prepareFacts();
      return async (content, variant) => {
        const facts = await extract(content, variant);
        return facts.skip ? LEFT_OUT : serializeFile(fileBlock(facts));
      };
    },
    async inBulk() {
      const { files, skipped } = await loadSources(project);
      return ({ path }) => {
        const facts = files.get(path);
        if (facts) return serializeFile(fileBlock(facts));
        return skipped.get(path) === 'unreadable' ? undefined : LEFT_OUT;
      };
    },
  });
  const files: Record<string, string> = {};
  for (const [path, block] of blocks) if (block !== LEFT_OUT) files[path] = block;
  return {
    files,
    unreadSources: wanted.map(({ path }) => path).filter((path) => !blocks.has(path)),
  };
}

export function blockReader({ files }: WrittenStructure): (path: string) => FileBlock | undefined {
  return (path) => (Object.hasOwn(files, path) ? JSON.parse(files[path] as string) : undefined);
}

export function exportLabel({ name, from }: ExportFact): string {
  return name === '*' ? `* from ${redact(from?.specifier ?? '')}` : name;
}

export function directoryBlock(folder: string): Structure['directories'][string] {
  return { roles: rolesOf(folder) };
}

export function fileBlock({ exports, imports }: FileFacts): FileBlock {
  return {
    exports: sortedUnique(exports.filter(({ incidental }) => !incidental).map(exportLabel)),
    // A path that a function merely locates or mocks is part of that function's body.
    imports: sortedUnique(
      imports.filter(({ optional }) => !optional).map(({ specifier }) => redact(specifier)),
    ),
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
