import { childOf, isInside, nameOf, pathWithin } from '../base/paths.ts';
import { evaluateEach } from '../code/settings/constants.ts';
import { loadSources } from '../code/sources.ts';
import { readTexts } from '../code/texts.ts';
import { isGivingUp } from '../plugins/constants/evaluation.ts';
import { defaultExportOf, exportsOf, startEvaluation } from '../plugins/constants/modules.ts';
import { compilePattern, mayRunAway } from '../plugins/constants/patterns.ts';
import { configIn } from '../plugins/constants/tool-library.ts';
import { Fields, fieldAt, itemsOf } from '../plugins/constants/value.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { FRAMEWORKS } from '../plugins/frameworks/all.ts';
import type { Framework, FrameworkCode } from '../plugins/frameworks/framework.ts';
import { type Code, type RouteFact, WHOLE } from '../plugins/frameworks/shared/found.ts';
import { joinRoute } from '../plugins/frameworks/shared/http.ts';
import type { Project } from '../project/project.ts';
import { loadUnits, type Unit } from './units.ts';

/** The routes that files serve because of where they lie. */
export async function placedRoutes(project: Project): Promise<RouteFact[]> {
  const { units } = await loadUnits(project);
  const routes: RouteFact[] = [];
  for (const unit of units.filter(({ isProduct }) => isProduct))
    for (const framework of FRAMEWORKS.filter((each) => isBuiltWith(unit, each, project))) {
      const code = await framework.load?.();
      if (code?.routesByPlace) routes.push(...(await routesOf(project, unit, framework, code)));
    }
  return routes;
}

function configOf(
  { folder }: Unit,
  { configName }: Framework,
  { snapshot }: Project,
): string | undefined {
  return ['js', 'mjs', 'ts', 'cjs', 'mts']
    .map((ending) => childOf(folder, `${configName}.config.${ending}`))
    .find((path) => snapshot.entries.has(path));
}

/** In a workspace, the dependency may be declared at the root alone. */
function isBuiltWith(unit: Unit, framework: Framework, project: Project): boolean {
  if (!framework.configName) return false;
  return (
    unit.dependencies.some(({ name }) => framework.enablers.includes(name)) ||
    configOf(unit, framework, project) !== undefined
  );
}

async function routesOf(
  project: Project,
  unit: Unit,
  framework: Framework,
  code: FrameworkCode,
): Promise<RouteFact[]> {
  const { files } = await loadSources(project);
  const own = [...project.snapshot.entries.keys()].filter((path) => isInside(unit.folder, path));
  const middleware = own
    .filter((path) => code.middleware?.test(pathWithin(unit.folder, path)))
    .map((path): Code => ({ name: pathWithin(unit.folder, path), at: { path, ...WHOLE } }));
  const limits = await Promise.all(
    middleware.map(({ at }) => matchersOf(project, unit, at?.path ?? '')),
  );
  const prefix = await prefixOf(project, unit, framework, code);
  // A folder of routes may well be called `docs` or `test`, so only a file's name can make it a
  // test.
  return own
    .filter((path) => !isTestCode(nameOf(path)))
    .flatMap((path) => {
      const exports = files.get(path)?.exports ?? [];
      const placed = code.routesByPlace?.(pathWithin(unit.folder, path), exports) ?? [];
      return placed.map(({ method, route, line, handler }): RouteFact => {
        const next = exports.map((item) => item.line).filter((other) => other > line);
        const lines =
          placed.length > 1
            ? { line, lastLine: Math.min(WHOLE.lastLine, ...next.map((other) => other - 1)) }
            : WHOLE;
        return {
          method,
          route: joinRoute(prefix, route),
          path,
          line,
          handler: { name: handler, at: { path, ...lines } },
          middleware: middleware.filter(
            (_, at) => limits[at]?.some((matcher) => matcher.test(route)) ?? true,
          ),
        };
      });
    });
}

/** A prefix that only a deployment sets is no part of the application's routes. */
async function prefixOf(
  project: Project,
  unit: Unit,
  framework: Framework,
  { prefixIn }: FrameworkCode,
): Promise<string | undefined> {
  const config = configOf(unit, framework, project);
  if (
    !config ||
    !/basePath|baseURL|\bbase\b/.test((await readTexts(project, [config])).get(config) ?? '')
  )
    return undefined;
  const [run] = await evaluateEach(project, [config], (path, files) => {
    try {
      const prefix = prefixIn?.(
        configIn(defaultExportOf(path, startEvaluation(files, unit.folder)), { path, line: 1 }),
      );
      return typeof prefix === 'string' ? prefix : undefined;
    } catch (error) {
      if (isGivingUp(error)) return undefined;
      throw error;
    }
  });
  return run?.result;
}

/** The paths to which a middleware's own `config.matcher` limits it, if that can be told. */
async function matchersOf(
  project: Project,
  unit: Unit,
  file: string,
): Promise<RegExp[] | undefined> {
  const [run] = await evaluateEach(project, [file], (path, files) => {
    try {
      const config = fieldAt(exportsOf(path, startEvaluation(files, unit.folder)), 'config');
      return itemsOf(fieldAt(config, 'matcher')).map((item) =>
        item instanceof Fields ? item.get('source') : item,
      );
    } catch (error) {
      if (isGivingUp(error)) return [];
      throw error;
    }
  });
  const patterns = (run?.result ?? []).map((written) => {
    if (typeof written !== 'string') return undefined;
    const source = written
      .replace(/\/:\w+\*/g, '(?:/.*)?')
      .replace(/(?<!\?):\w+\+/g, '.+')
      .replace(/(?<!\?):\w+/g, '[^/]+');
    return compilePattern(`^${source}$`, '');
  });
  const usable = patterns.filter(
    (pattern): pattern is RegExp => pattern !== undefined && !mayRunAway(pattern),
  );
  return usable.length > 0 && usable.length === patterns.length ? usable : undefined;
}
