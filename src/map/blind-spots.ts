import { groupBy } from '../base/collections.ts';
import type { BlindSpot } from '../base/findings.ts';
import { isInside } from '../base/paths.ts';
import { count } from '../base/wording.ts';
import { loadSources } from '../code/sources.ts';
import { isInstalled, isProduct } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import { UNKNOWN_PART } from '../plugins/frameworks/shared/found.ts';
import { lacksImports, languageNameOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import { loadInventory } from './inventory.ts';
import { loadSignals } from './signals.ts';
import type { Unit } from './units.ts';
import { loadUnits } from './units.ts';

/** Where the map may lack something. */
export async function mapBlindSpots(project: Project): Promise<BlindSpot[]> {
  const [{ routes, gaps, blindSpots }, { units }, signals] = await Promise.all([
    loadInventory(project),
    loadUnits(project),
    loadSignals(project),
  ]);
  const partial = routes.filter(
    ({ route, isPartial }) => isPartial || route.includes(UNKNOWN_PART),
  );
  const unread = groupBy(
    [...project.snapshot.entries.keys()].filter(
      (path) => lacksImports(languageNameOf(path)) && isProduct(path) && !path.endsWith('.kts'),
    ),
    languageNameOf,
  );
  const product = units.filter((unit) => unit.isProduct);
  const spotsOf = (
    wanted: typeof FRAMEWORKS,
    holders: Unit[],
    reasonFor: (title: string) => string,
  ): BlindSpot[] =>
    wanted.flatMap(({ title, enablers }) =>
      holders
        .flatMap((unit) =>
          unit.dependencies
            .filter(({ name, isDev }) => !isDev && enablers.includes(name))
            .map(({ name }) => ({
              reason: reasonFor(title),
              hint: 'Look for it with `toolkit search`.',
              path: unit.manifest,
              line: unit.lineOfDependency(name),
            })),
        )
        .slice(0, 1),
    );
  const used = new Set([...signals].flatMap(([path, { signs }]) => (isProduct(path) ? signs : [])));
  const unsupported = [
    ...spotsOf(
      FRAMEWORKS.filter(({ isUnmapped }) => isUnmapped),
      product,
      (title) => `What the code declares with ${title} is not read.`,
    ),
    ...spotsOf(
      FRAMEWORKS.filter(
        ({ hasRoutes, configName, title }) => hasRoutes && (configName || used.has(title)),
      ),
      product.filter(({ folder }) => !routes.some(({ path }) => isInside(folder, path))),
      (title) => `It depends on ${title}, but no route was found.`,
    ),
  ];
  return [
    ...partial.slice(0, 1).map(({ path, line }) => ({
      reason: `${count(partial.length, 'route is', 'routes are')} not known in full: a part is computed, or nothing is seen to mount the router. Such a row may stand for many routes.`,
      hint: 'Write the prefix as a constant, or give its setting a default in the code.',
      path,
      line,
    })),
    ...gaps.map(({ path, line }) => ({
      reason: 'This code could not be followed to its end, so what it declares may be missing.',
      hint: 'Read what it sets up: it is too long to follow, or cannot be parsed.',
      ...(path !== '' && { path, line }),
    })),
    ...[...unread].map(([language, [path]]) => ({
      reason: `${language} is not read, so its routes, models and jobs are missing.`,
      hint: 'Look for them with `toolkit search --kind text`.',
      path,
      line: 1,
    })),
    ...(await markedAsVendored(project)),
    ...unsupported,
    ...blindSpots,
  ];
}

/** Some projects mark their own code so, to change the languages that a forge shows. */
async function markedAsVendored(project: Project): Promise<BlindSpot[]> {
  const own = [...(await loadSources(project)).skipped].flatMap(([path, reason]) =>
    reason === 'vendored' &&
    /(^|\/)(models|controllers|routes|jobs)[/.]/i.test(path) &&
    isProduct(path) &&
    !isInstalled(path)
      ? path
      : [],
  );
  return own.slice(0, 1).map((path) => ({
    reason: `Models, routes or jobs may be missing: .gitattributes marks ${count(own.length, 'such file')} as vendored.`,
    hint: 'If they are your own, take `linguist-vendored` off them.',
    path,
    line: 1,
  }));
}
