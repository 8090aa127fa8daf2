import { isBuiltin } from 'node:module';
import { firstOf } from '../../../../base/collections.ts';
import { childOf, foldersUpFrom, isInside, joinPath } from '../../../../base/paths.ts';
import { repositoryPath } from '../../../constants/value.ts';
import { isTestCode } from '../../../file-roles.ts';
import { RUNNERS } from '../../../runners/all.ts';
import type { ServedRules } from '../../../settings/settings.ts';
import { type Resolution, unresolved } from '../../resolution.ts';
import type { ImportRequest, Surroundings } from '../../resolver.ts';
import { withoutBundlerSyntax } from '../bundler-syntax.ts';
import { applyAlias, rulesFinder } from './served-rules.ts';
import { type Origin, RELATIVE, resolveAmong, resolveRequest } from './specifiers.ts';
import { type Answer, filesOf, withMoreFiles } from './variants.ts';
import { isDeclaredPackage, isInstalledBelow } from './workspace.ts';

type Resolve = (request: ImportRequest, origin: Origin) => Answer;

/**
 * Adds what the configs of bundlers and runners say to the plain resolution. A file may be built by
 * several tools, so where they disagree the import leads to each of their files.
 */
export function configuredResolver({ moduleRules, packages, aliases }: Surroundings): Resolve {
  if (moduleRules.length === 0) return resolveRequest;
  const rulesIn = rulesFinder(moduleRules);
  const isOverruled = (specifier: string): boolean =>
    Object.keys(aliases).some(
      (key) => specifier === key || specifier.startsWith(key.replace(/\/?\*?$/, '/')),
    );

  return (request, origin) => {
    const serving = rulesIn(origin.folder);
    if (serving.length === 0) return resolveRequest(request, origin);
    if (request.glob) return resolveRequest(request, withGlobAliases(origin, serving));
    const plain = resolveRequest(request, origin);
    const specifier = withoutBundlerSyntax(request.specifier);
    if (RELATIVE.test(specifier) || request.via === 'path') {
      if (plain.outcome !== 'unresolved') return plain;
      const path = joinPath(origin.folder, specifier);
      return firstOf(serving, (rules) => resolvePath(path, rules, origin)) ?? plain;
    }

    if (leadsToFile(plain)) {
      if (isOverruled(specifier)) return plain;
      // A package that finds the file by its own means is not served by a config outside it.
      const own = packages.around(origin.folder)[0]?.folder ?? '';
      const others = serving
        .filter(({ home }) => isInside(own, `${home}/`) && isInside(home, `${origin.folder}/`))
        .flatMap((rules) => throughAliases(specifier, rules, origin));
      return withMoreFiles(plain, others.flatMap(filesOf));
    }
    return resolveByRules(
      specifier,
      withoutOuterRunners(serving, specifier, origin),
      origin,
      plain,
    );
  };
}

/** A package that installs a dependency for itself does not get it from a test runner above it. */
function withoutOuterRunners(
  serving: ServedRules[],
  specifier: string,
  { folder, lookup: { packages } }: Origin,
): ServedRules[] {
  return serving.filter(
    ({ tool, home }) =>
      !RUNNERS.some(({ title }) => title === tool) ||
      !isInstalledBelow(home, specifier, folder, packages),
  );
}

function leadsToFile({ outcome }: Resolution): boolean {
  return outcome === 'found' || outcome === 'several';
}

function resolveByRules(
  specifier: string,
  serving: ServedRules[],
  origin: Origin,
  plain: Resolution,
): Answer {
  const isPackage =
    isBuiltin(specifier) || isDeclaredPackage(specifier, origin.folder, origin.lookup.packages);
  const answers = serving.flatMap((rules) => {
    const aliased = throughAliases(specifier, rules, origin);
    const found = aliased.length > 0 || isPackage ? aliased : underRoots(specifier, rules, origin);
    return found.map((resolution) => ({ resolution, home: rules.home }));
  });
  const found = answers.filter(({ resolution }) => leadsToFile(resolution));
  const [nearest] = found;
  if (nearest) {
    const beside = found.filter(({ home }) => home === nearest.home);
    return withMoreFiles(
      nearest.resolution,
      beside.flatMap(({ resolution }) => filesOf(resolution)),
    );
  }
  if (isPackage) return plain;
  if (answers[0]) return answers[0].resolution;
  // A mock counts only for a module that nothing else explains, so that it hides no missing file.
  if (origin.findAlias(specifier, origin.folder, origin.tsconfig)) return plain;
  const mock = firstOf(serving, (rules) =>
    throughAliases(specifier, rules, origin, true).find(leadsToFile),
  );
  return mock ?? plain;
}

/** The first alias that fits decides, unless it leads into tests and so may hide the real file. */
function throughAliases(
  specifier: string,
  rules: ServedRules,
  origin: Origin,
  standIns = false,
): Resolution[] {
  const answers: Resolution[] = [];
  for (const alias of rules.aliases) {
    const targets = (alias.isStandIn ?? false) === standIns && applyAlias(alias, specifier);
    if (!targets) continue;
    const tried = targets.flatMap((target) => resolveTarget(target, rules, origin) ?? []);
    const found = tried.filter(leadsToFile);
    const missing = unresolved(`the alias ${alias.find} of ${rules.tool} leads to no file`);
    if (found.length === 0) answers.push(tried[0] ?? missing);
    else answers.push(...(alias.isConditional ? found : found.slice(0, 1)));
    const isFinal = !alias.isConditional && !found.flatMap(filesOf).some(isTestCode);
    if (isFinal) break;
  }
  return answers;
}

function resolveTarget(target: string, rules: ServedRules, origin: Origin): Resolution | undefined {
  const path = repositoryPath(target);
  if (path !== undefined) return resolvePath(joinPath('', path), rules, origin);
  // As in `src/utils`, which many write for a path from the root.
  const local = isDeclaredPackage(target, origin.folder, origin.lookup.packages)
    ? undefined
    : resolvePath(joinPath(rules.home, target), rules, origin);
  return local ?? resolveRequest({ specifier: target }, origin);
}

function resolvePath(
  path: string,
  { extensions = [] }: ServedRules,
  origin: Origin,
): Resolution | undefined {
  const withEnding = (stem: string): string | undefined =>
    firstOf(extensions, (extension) => origin.lookup.tree.find(stem + extension));
  const usual = resolveAmong([path], origin);
  const file = usual ? undefined : (withEnding(path) ?? withEnding(childOf(path, 'index')));
  return file ? { outcome: 'found', file } : usual;
}

function underRoots(specifier: string, rules: ServedRules, origin: Origin): Resolution[] {
  const { roots = [], moduleFolders = [] } = rules;
  const upwards = moduleFolders.flatMap((name) =>
    [...foldersUpFrom(origin.folder)].map((folder) => childOf(folder, name)),
  );
  const found = firstOf([...roots, ...upwards], (root) => {
    const resolution = resolvePath(joinPath(root, specifier), rules, origin);
    // Every package is tried here too, and must not pass for a file with another case.
    return resolution?.outcome === 'found' && !resolution.wrongCase ? resolution : undefined;
  });
  return found ? [found] : [];
}

/** The folder at the start of a glob may be an alias. */
function withGlobAliases(origin: Origin, serving: ServedRules[]): Origin {
  const aliases = serving.flatMap((rules) => rules.aliases).filter(({ isStandIn }) => !isStandIn);
  return {
    ...origin,
    findAlias(prefix, ...where) {
      const targets = firstOf(aliases, (alias) => applyAlias(alias, prefix)) ?? [];
      const paths = targets.flatMap((target) => repositoryPath(target) ?? []);
      const own = { pattern: prefix, paths: paths.map((path) => joinPath('', path)) };
      return origin.findAlias(prefix, ...where) ?? own;
    },
  };
}
