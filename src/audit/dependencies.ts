import { isBuiltin } from 'node:module';
import { recordOf } from '../base/collections.ts';
import type { Acceptable } from '../base/findings.ts';
import { childOf, folderOf, foldersUpFrom, isInside } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadInstalled } from '../map/installed.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import { declaredDependency } from '../plugins/ecosystems/npm/packages.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { isScriptDialect } from '../plugins/languages/javascript/definition.ts';
import { splitSpecifier } from '../plugins/languages/javascript/resolve/workspace.ts';
import { type Context, risk } from '../rules/shared/audit-context.ts';

export interface ListedDependency {
  name: string;
  constraint: string;
  isDev: boolean;
  path: string;
  line: number;
  /** Null where no lockfile has it. */
  licence: string | null;
}

/** Needed by a compiler's output or by the type checker, without an import. */
const USED_UNSEEN =
  /^(@types\/|tslib$|(flow-enums|regenerator|babel)-runtime$|@babel\/runtime|@swc\/helpers|core-js|typescript$|sharp$|zone\.js$)/;

export async function listDependencies(context: Context): Promise<ListedDependency[]> {
  const { licences } = await loadInstalled(context.project);
  return context.survey.units
    .filter(({ isProduct }) => isProduct)
    .flatMap(({ dependencies, manifest, folder, lineOf }) =>
      dependencies.map(({ name, constraint, isDev }) => {
        const licence = [...foldersUpFrom(folder)]
          .map((above) => licences.get(childOf(above, `node_modules/${name}`)))
          .find(Boolean);
        return {
          name,
          constraint: redact(constraint),
          isDev,
          path: manifest,
          line: lineOf(name),
          licence: licence ?? null,
        };
      }),
    );
}

/** For npm only: elsewhere the name of an import does not give the name of its package. */
export async function dependencyRisks(context: Context): Promise<Acceptable[]> {
  const { graph, product, project, texts, survey } = context;
  const { packages } = graph;
  const installed = await loadInstalled(project);
  const resolver = await loadResolver(project);
  const risks = new Map<string, Acceptable>();

  for (const path of [...product].filter((file) => isScriptDialect(dialectOf(file)))) {
    const around = packages.around(folderOf(path));
    for (const fact of graph.sources.files.get(path)?.imports ?? []) {
      const { name } = splitSpecifier(fact.specifier);
      if (fact.kind !== 'load' || fact.optional || fact.uses?.every((use) => use === 'none' || use === 'marked'))
        continue;
      if (
        !/^[@\w]/.test(name) ||
        isBuiltin(name) ||
        !around[0] ||
        around.some((item) => item.name === name || declaredDependency(item, name) !== undefined)
      )
        continue;
      // A name that no lockfile knows may be a bundler's alias.
      const isLocked = installed.names.has(name);
      const manifest = childOf(around[0].folder, 'package.json');
      if (!isLocked || risks.has(`${manifest} ${name}`) || resolver.resolve(path, fact).outcome !== 'external')
        continue;
      const evidence = [{ path, line: fact.line, detail: `imports ${name}` }];
      risks.set(
        `${manifest} ${name}`,
        risk(
          'undeclared-dependency',
          'warning',
          [manifest],
          `${name} is imported, but neither ${manifest} nor a manifest above it declares it.`,
          evidence,
          name,
        ),
      );
    }
  }

  // A package that bundles its siblings has to declare them, and what they import.
  const imported = new Set(
    [...graph.sources.files.values()].flatMap(({ imports }) =>
      imports.map(({ specifier }) => splitSpecifier(specifier).name),
    ),
  );
  for (const { name } of packages.all) imported.add(name ?? '');
  for (const { folder, manifest, lineOf } of survey.units.filter(
    ({ ecosystem, isProduct }) => ecosystem === npm && isProduct,
  )) {
    const { dependencies, devDependencies: _, ...settings } = packages.at(folder)?.manifest ?? {};
    const own = [...texts]
      .filter(([path]) => isInside(folder, path) && !/(^|\/)package\.json$|\.md$/.test(path))
      .map(([, text]) => text);
    if (![...product].some((path) => isInside(folder, path))) continue;
    own.push(JSON.stringify(settings));
    for (const name of Object.keys(recordOf(dependencies))) {
      // Configs name a plugin without its prefix, and scripts name a program without its suffix.
      const short = name.replace(/^(@[^/]+\/)?\w+-(plugin|config|preset)-|-cli$|\/cli$/g, '');
      if (
        USED_UNSEEN.test(name) ||
        imported.has(name) ||
        installed.peers.has(name) ||
        own.some((text) => text.includes(short))
      )
        continue;
      risks.set(
        `${manifest} ${name}`,
        risk(
          'unused-dependency',
          'note',
          [manifest],
          `${manifest} depends on ${name}, which no file of the package names.`,
          [{ path: manifest, line: lineOf(name) }],
          name,
        ),
      );
    }
  }
  return [...risks.values()];
}
