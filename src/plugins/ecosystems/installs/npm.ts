import { recordOf } from '../../../base/collections.ts';
import { loadJsonc, loadYaml } from '../../../base/formats.ts';
import { RUNNERS } from '../../runners/all.ts';
import { lockfileReader } from '../all.ts';
import { dependenciesIn } from '../ecosystem.ts';
import type { Install, InstallRules, Installs } from './installs.ts';

/** Entry points are not here, since they show as imports that lead elsewhere. */
const DECISIVE_FIELDS = [
  ...['type', 'browser', 'sideEffects', 'babel'],
  ...RUNNERS.flatMap(({ manifestField }) => manifestField ?? []),
];
const TEST_SCRIPTS = ['test', 'test:unit'];
const RUNTIME_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies'];

const TEST_TOOLS = [
  ...['jest', 'vitest', 'vitejs', 'vite', 'mocha', 'ava', 'jasmine', 'karma', 'tap', 'qunit'],
  ...['playwright', 'cypress', 'wdio', 'jsdom', 'happy-dom', 'babel', 'swc', 'esbuild', 'tsx'],
  ...['typescript', 'ts-node', 'webpack', 'loader', 'react-scripts', 'nuxt', 'next', 'sveltejs'],
  ...['angular', 'sass', 'less', 'postcss', 'core-js', 'tslib'],
];
const NO_TOOL_OF_TESTS = /^@types\/|lint|prettier|coverage/;

function installsIn(table: unknown, role?: Install['role']): Install[] {
  return dependenciesIn(table, false).map(({ name, constraint }) => ({
    name,
    version: constraint,
    ...(role && { role }),
  }));
}

/** A key may be a path to the package, or have a range after its name. */
function overridesIn(table: unknown): Install[] {
  return Object.entries(recordOf(table)).map(([key, value]) => ({
    name: /((?:@[\w.-]+\/)?[\w.-]+)(?:@[^/>]*)?$/.exec(key)?.[1] ?? key,
    version: JSON.stringify([key, value]),
  }));
}

function readManifest(text: string): Installs {
  const data = recordOf(loadJsonc().parse(text));
  const pnpm = recordOf(data.pnpm);
  return {
    packages: [
      ...RUNTIME_FIELDS.flatMap((field) => installsIn(data[field], 'runtime')),
      ...installsIn(data.devDependencies, 'dev'),
      ...[data.overrides, data.resolutions, pnpm.overrides, pnpm.patchedDependencies].flatMap(
        overridesIn,
      ),
    ],
    settings: [
      ...DECISIVE_FIELDS.map((field) => data[field]),
      ...TEST_SCRIPTS.map((name) => recordOf(data.scripts)[name]),
    ],
  };
}

function readWorkspace(text: string): Installs {
  const { catalog, catalogs, overrides, patchedDependencies } = recordOf(loadYaml().parse(text));
  return {
    packages: [
      ...[catalog, ...Object.values(recordOf(catalogs))].flatMap((table) => installsIn(table)),
      ...[overrides, patchedDependencies].flatMap(overridesIn),
    ],
  };
}

export const npmInstalls: InstallRules = {
  read(fileName, text) {
    if (fileName === 'package.json') return readManifest(text);
    if (fileName === 'pnpm-workspace.yaml') return readWorkspace(text);
    const packages = lockfileReader(fileName)?.(text).installs;
    return packages?.length ? { packages } : undefined;
  },
  imports: (specifier, name) => specifier === name || specifier.startsWith(`${name}/`),
  runsTests: new RegExp(
    `^(?!.*(${NO_TOOL_OF_TESTS.source}))(.*[@/-])?(${TEST_TOOLS.join('|')})([/-]|$)`,
  ),
  isIdle: ({ name, role }) => role === 'dev' || NO_TOOL_OF_TESTS.test(name),
};
