import { isBuiltin } from 'node:module';
import { memoize, recordOf, stringsIn } from '../base/collections.ts';
import { loadYaml } from '../base/formats.ts';
import { globListTest } from '../base/globs.ts';
import { childOf, folderOf } from '../base/paths.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadInstalled } from '../map/installed.ts';
import { declaredDependency } from '../plugins/ecosystems/npm/packages.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { ImportFact } from '../plugins/languages/facts.ts';
import { isScriptDialect } from '../plugins/languages/javascript/definition.ts';
import { splitSpecifier } from '../plugins/languages/javascript/resolve/workspace.ts';
import type { Problem, Rule } from './rule.ts';
import { risk } from './shared/risk.ts';

const TOOL_CONFIG = /(\.config|rc)\.[cm]?[jt]s$/;

/** For npm only: elsewhere the name of an import does not give the name of its package. */
export const rule: Rule = {
  async audit({ project, product, texts, graph: { packages, sources } }) {
    const [installed, resolver] = await Promise.all([
      loadInstalled(project),
      loadResolver(project),
    ]);
    const hoistedIn = memoize((folder: string) =>
      globListTest(hoistPatterns(texts.get(childOf(folder, 'pnpm-workspace.yaml')) ?? '')),
    );
    const risks = new Map<string, Problem>();
    for (const path of [...product].filter((file) => isScriptDialect(dialectOf(file)))) {
      const around = packages.around(folderOf(path));
      if (!around[0] || (around[0].folder === folderOf(path) && TOOL_CONFIG.test(path))) continue;
      const manifest = childOf(around[0].folder, 'package.json');

      for (const fact of sources.files.get(path)?.imports.filter(runsOnLoad) ?? []) {
        const { name } = splitSpecifier(fact.specifier);
        const key = `${manifest} ${name}`;
        // A name that no lockfile knows may be a bundler's alias.
        if (name === '' || !installed.names.has(name) || isBuiltin(name) || risks.has(key))
          continue;
        if (
          around.some((item) => item.name === name || declaredDependency(item, name) !== undefined)
        )
          continue;
        if (resolver.resolve(path, fact).outcome !== 'external') continue;
        if (around.some(({ folder }) => hoistedIn(folder)(name))) continue;

        const message = `${name} is imported, but neither ${manifest} nor a manifest above it declares it.`;
        risks.set(
          key,
          risk([manifest], message, [{ path, line: fact.line, detail: `imports ${name}` }], name),
        );
      }
    }
    return [...risks.values()];
  },
};

/** What pnpm is told to hoist is there on purpose. */
function hoistPatterns(workspaceFile: string): string[] {
  const document = loadYaml().parseDocument(workspaceFile);
  return document.errors.length > 0 ? [] : stringsIn(recordOf(document.toJS()).publicHoistPattern);
}

function runsOnLoad({ kind, optional, uses }: ImportFact): boolean {
  const takesOnlyTypes = uses?.every((use) => use !== 'value' && use !== 'passed');
  return kind === 'load' && !optional && !takesOnlyTypes;
}
