import { recordOf } from '../base/collections.ts';
import { isInside, nameOf } from '../base/paths.ts';
import type { Graph } from '../code/graph/graph.ts';
import { loadInstalled } from '../map/installed.ts';
import { npm } from '../plugins/ecosystems/npm/definition.ts';
import { splitSpecifier } from '../plugins/languages/javascript/resolve/workspace.ts';
import type { Rule } from './rule.ts';
import type { AuditContext } from './shared/audit-context.ts';
import { risk } from './shared/risk.ts';

/** Needed by a compiler's output or by the type checker, without an import. */
const USED_UNSEEN = {
  names: [
    'tslib',
    'flow-enums-runtime',
    'regenerator-runtime',
    'babel-runtime',
    'typescript',
    'sharp',
    // Peers, of which Yarn's first lockfile says nothing.
    '@popperjs/core',
    'react-dom',
    'reflect-metadata',
    'zone.js',
  ],
  prefixes: ['@types/', 'expo-', 'react-native-', '@babel/runtime', '@swc/helpers', 'core-js'],
};

/** Configs name a plugin without its prefix, and scripts name a program without its suffix. */
const OFTEN_LEFT_OUT = /^(@[^/]+\/)?\w+-(plugin|config|preset)-|[-/]cli$/g;

/** For npm only: elsewhere the name of an import does not give the name of its package. */
export const rule: Rule = {
  async audit(context) {
    const { project, product, survey, graph } = context;
    const { peers, programs } = await loadInstalled(project);
    const needed = new Set([...importedPackages(graph), ...peers]);
    const hasCode = (folder: string): boolean =>
      [...product].some((path) => isInside(folder, path));
    const units = survey.units.filter(
      (unit) => unit.ecosystem === npm && unit.isProduct && hasCode(unit.folder),
    );

    return units.flatMap(({ folder, manifest, lineOfDependency }) => {
      const {
        dependencies,
        devDependencies: _,
        ...settings
      } = graph.packages.at(folder)?.manifest ?? {};
      const texts = [...textsIn(folder, context), JSON.stringify(settings)];
      const isNamed = (word: string): boolean => texts.some((text) => text.includes(word));
      const mayBeRun = (name: string): boolean => {
        const commands = programs.get(name) ?? [name.replace(/^@|[-/]cli$/g, '')];
        return commands.length === 0 || commands.some(isNamed);
      };
      // A module of Nuxt, such as `@scope/nuxt`, imports its siblings unasked.
      const hasNuxtModule = (name: string): boolean =>
        name.startsWith('@') && isNamed(`${name.split('/')[0]}/nuxt`);
      return Object.keys(recordOf(dependencies))
        .filter((name) => !mayBeRun(name) && !hasNuxtModule(name))
        .filter(
          (name) =>
            !isUsedUnseen(name) && !needed.has(name) && !isNamed(name.replace(OFTEN_LEFT_OUT, '')),
        )
        .map((name) => {
          const message = `${manifest} depends on ${name}, which no file of the package names.`;
          return risk(
            [manifest],
            message,
            [{ path: manifest, line: lineOfDependency(name) }],
            name,
          );
        });
    });
  },
};

/** By any file: a package that bundles its siblings has to declare them, and what they import. */
function importedPackages({ sources, packages }: Graph): string[] {
  const imports = [...sources.files.values()].flatMap((facts) => facts.imports);
  return [
    ...imports.map(({ specifier }) => splitSpecifier(specifier).name),
    ...packages.all.flatMap(({ name }) => name ?? []),
  ];
}

/** A config of another package may be shared with this one. */
function textsIn(folder: string, { texts }: AuditContext): string[] {
  const counts = (path: string): boolean =>
    (isInside(folder, path) || /config\.\w+$/.test(path)) &&
    nameOf(path) !== 'package.json' &&
    !path.endsWith('.md');
  return [...texts].flatMap(([path, text]) => (counts(path) ? [text] : []));
}

function isUsedUnseen(name: string): boolean {
  return (
    USED_UNSEEN.names.includes(name) ||
    USED_UNSEEN.prefixes.some((prefix) => name.startsWith(prefix))
  );
}
