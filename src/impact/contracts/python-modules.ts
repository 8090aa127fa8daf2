import { childOf, isInside, pathWithin } from '../../base/paths.ts';
import type { Unit } from '../../map/units.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import type { Manual } from './python-docs.ts';

/** What a Python project says of the package that it publishes. */
export interface Distribution extends Pick<Unit, 'folder' | 'name' | 'audience'> {
  hasProgram: boolean;
  /** The folders that hold its top packages, where they may not be the usual ones. */
  roots?: string[];
  /** The top packages and modules that it is known to install. */
  tops?: string[];
}

export const SOURCE_ROOTS = ['src', 'lib'];
const PRIVATE_PARTS = ['internal', 'internals', 'vendor', 'vendored'];

/**
 * The dotted name of each module that a distribution installs, by path. Its top package need not
 * have its name: that of `kiln-orm` may be `kiln`, or any that the README imports.
 */
export function modulesOf(
  unit: Distribution,
  project: Project,
  manual: Manual,
): Map<string, string> {
  const name = (unit.name ?? '').toLowerCase().replaceAll(/[-.]/g, '_');
  const tops = new Set([
    name,
    ...name.split('_'),
    ...(unit.tops ?? []),
    ...[...manual.inReadme].map(topOf),
  ]);
  const roots = unit.roots ?? [
    ...SOURCE_ROOTS.map((root) => childOf(unit.folder, root)),
    unit.folder,
  ];
  const modules = new Map<string, string>();
  for (const path of project.snapshot.entries.keys()) {
    if (!path.endsWith('.py') || isTestCode(path)) continue;
    const root = roots.find((folder) => isInside(folder, path));
    if (root === undefined) continue;
    const parts = pathWithin(root, path.slice(0, -'.py'.length)).split('/');
    const module = parts.filter((part) => part !== '__init__').join('.');
    if (tops.has(topOf(module).toLowerCase()) || tops.has(topOf(module))) modules.set(path, module);
  }
  return modules;
}

export function topOf(dotted: string): string {
  return dotted.split('.')[0] ?? '';
}

export function isPrivateModule(dotted: string): boolean {
  return dotted.split('.').some((part) => part.startsWith('_') || PRIVATE_PARTS.includes(part));
}
