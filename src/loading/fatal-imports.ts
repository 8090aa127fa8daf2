import { memoize } from '../base/collections.ts';
import { folderOf } from '../base/paths.ts';
import type { Change } from '../change/change.ts';
import type { DanglingImport } from '../change/dangling-imports.ts';
import { loadPackages } from '../code/packages.ts';
import { loadSources } from '../code/sources.ts';
import { loadSymbols } from '../code/symbols.ts';
import { loadIgnoreTest } from '../code/texts.ts';
import type { Packages } from '../plugins/ecosystems/npm/packages.ts';
import { isFixture, isProduct, isTestCode } from '../plugins/file-roles.ts';
import { languageOf } from '../plugins/languages/all.ts';
import type { ImportFact } from '../plugins/languages/facts.ts';
import { isDeclarationFile } from '../plugins/languages/javascript/definition.ts';
import {
  loneInstallerOf,
  splitSpecifier,
} from '../plugins/languages/javascript/resolve/workspace.ts';
import type { FileSymbols } from '../plugins/languages/symbols.ts';
import { loadEntries } from './entries.ts';
import type { World } from './machine/frame.ts';
import { simulate } from './machine/simulate.ts';
import { loadTangles } from './tangles.ts';
import { worldOf } from './world.ts';

/** Those of the dangling imports that are sure to stop their file from loading. */
export async function fatalImports(
  change: Change,
  dangling: readonly DanglingImport[],
): Promise<Set<DanglingImport>> {
  if (dangling.length === 0) return new Set();
  const { head } = change;
  const [files, { packagesOf }] = await Promise.all([change.files(), loadTangles(head)]);
  const importers = dangling.map(({ from }) => from);
  const targets = dangling.map(({ target }) => target);
  // These are the places from which a Python module that has moved is kept under its old name.
  const keepersOf = (target: string): string[] =>
    languageOf(target)?.importsAreExports
      ? [
          ...packagesOf(target),
          ...files
            .map(({ path }) => path)
            .filter((path) => isProduct(path) && languageOf(path) === languageOf(target)),
        ]
      : [];
  const [world, isIgnored, { factsOf }, packages, entries, symbolsOf] = await Promise.all([
    worldOf(head, new Set([...importers, ...targets, ...targets.flatMap(keepersOf)])),
    loadIgnoreTest(head),
    loadSources(head),
    loadPackages(head),
    loadEntries(head),
    loadSymbols(head, importers),
  ]);
  const isRewritten = (path: string): boolean =>
    world.programOf(path)?.system === 'es' && isTestCode(path) && entries.isRewritten(path);
  // Only Node and browsers link every name. A compiler may drop those that nothing uses.
  const mayBeDropped = ({ from, specifier, name }: DanglingImport): boolean => {
    if (world.programOf(from)?.system !== 'es') return false;
    if (!isRewritten(from) && (!name || runsAsWritten(from, packages))) return false;
    const symbols = symbolsOf(from);
    return symbols !== undefined && !usesImport(symbols, specifier, name?.text);
  };
  const sureImportsOf = memoize((path: string) => {
    const alone = {
      ...world,
      programOf: (file: string) => (file === path ? world.programOf(file) : undefined),
    };
    return world.programOf(path)?.mocksModules ? [] : simulate(alone, [{ path }]).sureImports;
  });

  const isFatal = (item: DanglingImport): boolean => {
    const { from, line, target, name } = item;
    if (isFixture(from) || isDeclarationFile(from) || isDeclarationFile(target)) return false;
    if (mayMeanRelease(item, packages)) return false;
    if (!sureImportsOf(from).some((step) => step.line === line)) return false;
    if (mayBeDropped(item)) return false;
    if (name) return name.isValue && !isRewritten(from) && failsOnMissingName(item, world);
    if (keepersOf(target).some((path) => world.programOf(path)?.mocksModules)) return false;
    // A file that git now ignores may be generated.
    return (
      !isIgnored(target) &&
      (factsOf(from)?.imports ?? []).some((fact) => fact.line === line && survivesCompiling(fact))
    );
  };
  return new Set(dangling.filter(isFatal));
}

/** Outside a workspace, a package of the repository may as well come from the registry. */
function mayMeanRelease({ from, specifier, target }: DanglingImport, packages: Packages): boolean {
  const { name } = splitSpecifier(specifier);
  return (
    loneInstallerOf(name, folderOf(from), packages) !== undefined &&
    packages.around(folderOf(target)).some((item) => item.name === name)
  );
}

function runsAsWritten(path: string, packages: Packages): boolean {
  if (path.endsWith('.mjs')) return true;
  return path.endsWith('.js') && packages.around(folderOf(path))[0]?.manifest.type === 'module';
}

/** Without a name, whether the file takes anything from that module, be it only its effects. */
function usesImport(
  { declarations, exports }: FileSymbols,
  specifier: string,
  name: string | undefined,
): boolean {
  return [...declarations.flatMap(({ uses }) => uses), ...exports.map(({ target }) => target)].some(
    (use) => use.specifier === specifier && (name === undefined || use.name === name),
  );
}

function survivesCompiling({ kind, uses }: ImportFact): boolean {
  return kind !== 'type' && (!uses || uses.includes('value'));
}

/** CommonJS gives `undefined` for a missing name, and goes on. */
function failsOnMissingName({ from, target, name }: DanglingImport, world: World): boolean {
  const system = world.programOf(from)?.system;
  if (system === 'python') {
    const { isOpen, volatile = [] } = world.programOf(target) ?? {};
    return !isOpen && !volatile.includes(name?.text ?? '');
  }
  // A file without its last export no longer looks like an ES module.
  const isOfSameSystem =
    world.programOf(target)?.system === 'es' || world.programOf(target)?.body.length === 0;
  return system === 'es' && isOfSameSystem && !world.settingsOf(from).isCompiled;
}
