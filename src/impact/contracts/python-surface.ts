import { memoize, once } from '../../base/collections.ts';
import { childOf, folderOf, isInside, nameOf, stemOf } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { loadFingerprints, loadSymbols } from '../../code/symbols.ts';
import { readTexts } from '../../code/texts.ts';
import type { Project } from '../../project/project.ts';
import type { Declarations, Export } from './declarations.ts';
import { readManual } from './python-docs.ts';
import { type Distribution, isPrivateModule, modulesOf, topOf } from './python-modules.ts';
import { isServed, type Surface } from './surface.ts';

const PACKAGE_FILE = '__init__.py';
const BINDS_BY_NAME = /\b(exec\(|globals\(\)|setattr\()/;

/**
 * Python lets users import anything, so only evidence makes a name public. An application offers
 * just what its manual names, such as the base class of its plugins.
 */
export async function pythonSurface(
  unit: Distribution,
  project: Project,
  side: Declarations,
): Promise<Surface> {
  const manual = await readManual(project, unit.folder);
  const modules = modulesOf(unit, project, manual);
  const tops = new Set([...modules.values()].map(topOf));
  const hasOwn = (names: Set<string>): boolean => [...names].some((name) => tops.has(topOf(name)));
  const hasReference = hasOwn(manual.referenced);
  const isDocumented = (name: string): boolean =>
    manual.imported.has(name) || manual.referenced.has(name);
  // Examples show only a sample of a module. A reference lists all that is meant.
  const sampled = new Set(
    hasReference ? [] : [...manual.imported].map((name) => name.slice(0, name.lastIndexOf('.'))),
  );
  const listOf = listReader(project, [...modules.keys()]);

  const isLibrary = once(async () => {
    if (unit.audience) return unit.audience === 'programmers';
    if (hasReference || hasOwn(manual.inReadme)) return true;
    return !unit.hasProgram && !(await isServed(unit, project));
  });

  /** Whether an `__init__.py` imports a name to pass it on, and not for its own code. */
  const passesOn = async ({ path, symbol }: Export, origin: Export): Promise<boolean> => {
    if (nameOf(path) !== PACKAGE_FILE) return false;
    if (tops.has(modules.get(path) ?? '') && origin.symbol !== '*') return true;
    if (origin.path === path || !isInside(folderOf(path), origin.path)) return false;
    const { declarations = [] } = (await loadSymbols(project, [path]))(path) ?? {};
    return !declarations.some(({ uses }) => uses.some(({ name }) => name === symbol));
  };

  /** Importers then get another object, without the names that built it. */
  const replacesItself = async (path: string, module: string): Promise<boolean> => {
    const text = (await readTexts(project, [path])).get(path) ?? '';
    const key = `(__name__|["']${escapeRegExp(module)}["'])`;
    return new RegExp(`^(\\w+ = )?sys\\.modules\\[${key}\\] = `, 'm').test(text);
  };

  /** Whether the package, or one inside it, binds a name for each module that `pkgutil` finds. */
  const isGathered = memoize(async (folder: string): Promise<boolean> => {
    const packageFiles = [...modules.keys()].filter(
      (path) =>
        nameOf(path) === PACKAGE_FILE &&
        [folderOf(path), folderOf(folderOf(path))].includes(folder),
    );
    const listing = new RegExp(`iter_modules\\((${escapeRegExp(nameOf(folder))}\\.)__path__`);
    return [...(await readTexts(project, packageFiles))].some(
      ([path, text]) =>
        (folderOf(path) === folder ? text.includes('iter_modules(__path__') : listing.test(text)) &&
        BINDS_BY_NAME.test(text),
    );
  });

  const isWhole = async (path: string, module: string): Promise<boolean> => {
    if (isDocumented(module) || sampled.has(module)) return true;
    if (await isGathered(folderOf(path))) return true;
    const own = nameOf(path) === PACKAGE_FILE ? folderOf(path) : path;
    const inPackage = { path: childOf(folderOf(own), PACKAGE_FILE), symbol: stemOf(own) };
    const origin = side.originOf(inPackage);
    return origin.path === path && origin.symbol === '*' && offers(inPackage, origin);
  };

  const offers: Surface['offers'] = async (offered, origin) => {
    const { path, symbol } = offered;
    const module = modules.get(path);
    if (module === undefined) return false;
    if (isDocumented(`${module}.${symbol}`)) return true;
    if (isPrivateModule(module) || !(await isLibrary())) return false;
    const listed = await listOf(path);
    if (listed) return listed.includes(symbol);
    if (await replacesItself(path, module)) return false;
    // `import *` takes only what the other module lists.
    const listedThere = await listOf(side.offerOf(path).names.get(symbol) ?? path);
    if (listedThere?.includes(symbol) === false) return false;
    if (await passesOn(offered, origin)) return true;
    if (origin.path !== path) return false;
    // A module's variables are mostly its loggers, patterns and type variables.
    const kind = side.exported(origin)?.shape.kind;
    return (kind === 'function' || kind === 'object') && isWhole(path, module);
  };
  return {
    folder: unit.folder,
    fronts: [...modules].flatMap(([path, module]) => (tops.has(module) ? path : [])),
    entries: unit.audience === 'nobody' ? [] : [...modules.keys()],
    offers,
    async isChosen({ path }) {
      const module = modules.get(path) ?? '';
      if (nameOf(path) === PACKAGE_FILE || tops.has(module)) return true;
      // Beside a reference that leaves the module out, `__all__` is only a habit.
      return (await listOf(path)) !== undefined && (!hasReference || isDocumented(module));
    },
  };
}

/** Gives a module's `__all__`. Only those that have the word are parsed. */
function listReader(
  project: Project,
  paths: readonly string[],
): (path: string) => Promise<string[] | undefined> {
  const texts = once(() => readTexts(project, paths));
  return memoize(async (path: string) => {
    if (!(await texts()).get(path)?.includes('__all__')) return undefined;
    const fingerprints = (await loadFingerprints(project, [path])).get(path);
    return fingerprints ? fingerprints.__all__?.contract.listed : undefined;
  });
}
