import { sectionsOf } from '../../base/ini.ts';
import {
  childOf,
  folderOf,
  foldersUpFrom,
  joinPath,
  nameOf,
  pathWithin,
} from '../../base/paths.ts';
import { readSources } from '../../code/readings.ts';
import { readTexts, splitLines } from '../../code/texts.ts';
import type { Unit } from '../../map/units.ts';
import { audienceByClassifiers } from '../../plugins/ecosystems/python.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import type { Project } from '../../project/project.ts';
import { type Distribution, SOURCE_ROOTS, topOf } from './python-modules.ts';

// Only contracts know these distributions. As units they would change the index and the map.

/** What is written out of each option of setuptools. One that is computed has no texts. */
type Options = Map<string, string[]>;

const QUOTED = /(["'])(.*?)\1/g;
const PROGRAM_GROUPS = ['console_scripts', 'gui_scripts'];

/** The distributions around `paths` that only a `setup.py` or a `setup.cfg` declares. */
export async function setuptoolsDistributions(
  project: Project,
  units: readonly Unit[],
  paths: readonly string[],
): Promise<Distribution[]> {
  const declared = units
    .filter((unit) => nameOf(unit.manifest) === 'pyproject.toml' && (unit.name || unit.audience))
    .map(({ folder }) => folder);
  const modules = paths.filter((path) => path.endsWith('.py'));
  const found: Distribution[] = [];
  for (const folder of new Set(modules.flatMap((path) => [...foldersUpFrom(folderOf(path))]))) {
    if (declared.includes(folder) || !isProduct(childOf(folder, '__init__.py'))) continue;
    const ofConfig = await optionsOfConfig(project, childOf(folder, 'setup.cfg'));
    const ofScript = await optionsOfScript(project, childOf(folder, 'setup.py'));
    // Many a setup.cfg holds only the settings of tools.
    if (ofScript || ofConfig.has('name'))
      found.push(distributionOf(project, folder, new Map([...ofConfig, ...(ofScript ?? [])])));
  }
  return found;
}

function distributionOf(project: Project, folder: string, options: Options): Distribution {
  const textsOf = (...keys: string[]): string[] => keys.flatMap((key) => options.get(key) ?? []);
  const [key, root] = textsOf('package_dir');
  const roots = [...(key === '' && root ? [root] : []), ...SOURCE_ROOTS, ''].map((name) =>
    joinPath(folder, name),
  );
  const listed = textsOf('packages', 'py_modules').map(topOf);
  return {
    folder,
    name: textsOf('name')[0],
    audience: audienceByClassifiers(textsOf('classifiers')),
    hasProgram: ['scripts', ...PROGRAM_GROUPS].some((group) => options.has(group)),
    roots,
    tops: listed.length > 0 ? listed : packagesIn(project, roots),
  };
}

function packagesIn({ snapshot }: Project, roots: readonly string[]): string[] {
  return [...snapshot.entries.keys()].flatMap((path) => {
    if (nameOf(path) !== '__init__.py' || !isProduct(path)) return [];
    const root = folderOf(folderOf(path));
    return roots.includes(root) ? pathWithin(root, folderOf(path)) : [];
  });
}

async function optionsOfConfig(project: Project, path: string): Promise<Options> {
  if (!project.snapshot.entries.has(path)) return new Map();
  const sections = sectionsOf((await readTexts(project, [path])).get(path) ?? '');
  const written = ['metadata', 'options', 'options.entry_points'].flatMap((name) =>
    Object.entries(sections.get(name) ?? {}),
  );
  return new Map(
    written.map(([key, value]) => {
      const items = value.split(/[\n,]/).map((item) => item.trim());
      const texts = items.filter((item) => item !== '' && !/^(find\w*|file|attr):/.test(item));
      if (key !== 'package_dir') return [key, texts];
      return [key, texts.flatMap((item) => item.split('=').map((side) => side.trim()))];
    }),
  );
}

/** Undefined where there is no call of setuptools. */
async function optionsOfScript(project: Project, path: string): Promise<Options | undefined> {
  if (!project.snapshot.entries.has(path)) return undefined;
  const read = (await readSources(project, [path], 'calls', 'Reading setup.py')).get(path);
  const call = read?.calls.find(({ callee }) => /(^|\.)setup$/.test(callee));
  if (!read || !call) return undefined;
  const source = (await readTexts(project, [path])).get(path) ?? '';
  const code = splitLines(source).filter((line) => !line.trimStart().startsWith('#'));
  // A method of that name is no call of setuptools, and neither is Django's.
  if (!code.some((line) => /setuptools|distutils/.test(line))) return undefined;

  const options: Options = new Map();
  for (const [key, given] of Object.entries(call.named)) {
    const constant = read.assignments.findLast(({ targets }) => targets.includes(given.text));
    const { string, text } = constant?.value ?? given;
    if (string !== undefined) options.set(key, [string]);
    // A text that is cut off may hide more items.
    else options.set(key, /^[[({].*[\])}]$/s.test(text) ? quotedIn(text) : []);
  }
  // These lists are longer than the reader keeps, and their items are known by their form.
  const texts = code.flatMap(quotedIn);
  const classifiers = texts.filter((text) => text.includes(' :: '));
  if (classifiers.length > 0) options.set('classifiers', classifiers);
  for (const group of PROGRAM_GROUPS)
    if (code.some((line) => line.includes(group))) options.set(group, []);
  return options;
}

function quotedIn(text: string): string[] {
  return [...text.matchAll(QUOTED)].map(([, , content = '']) => content);
}
