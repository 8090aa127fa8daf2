import { isBuiltin } from 'node:module';
import type jsTokens from 'js-tokens';
import { sortedUnique } from '../../base/collections.ts';
import { digest } from '../../base/hash.ts';
import { loadOnNeed } from '../../base/load.ts';
import { nameOf } from '../../base/paths.ts';
import { Fields, itemsOf, repositoryPath, type Value } from '../../plugins/constants/value.ts';
import { isInstalled } from '../../plugins/file-roles.ts';
import type { Span } from '../../plugins/languages/constants.ts';
import { readPytestSettings } from '../../plugins/runners/pytest.ts';
import type { Project } from '../../project/project.ts';
import { readTexts } from '../texts.ts';
import { isDataFile } from './config-files.ts';
import { evaluateEach } from './constants.ts';
import { type ReadStart, readStarts } from './read-settings.ts';

type Place = { path: string; span: Span };

/**
 * A digest of a runner's or a bundler's config, with the files that it takes values from. It stays
 * the same over an edit that can change no test's result: one to the layout of the text, to a key
 * such as `coverage` or `server`, or to aliases, which show as rerouted imports. All else counts,
 * understood or not, since the digest is that of the text less those parts.
 */
export async function effectiveSettings(project: Project, config: string): Promise<string> {
  const read = await readStarts(project, ({ path }) => path === config);
  const paths = [...new Set([config, ...read.flatMap(({ inputs }) => inputs)])];
  const texts = await readTexts(project, paths);
  if (read.length === 0) {
    const pytest = readPytestSettings(config, texts.get(config) ?? '');
    const id = project.snapshot.entries.get(config)?.id;
    return digest(JSON.stringify(pytest ? [pytest.options, pytest.plugins] : [id]));
  }
  const inertKeys = read.flatMap(inertKeysOf);
  if (isDataFile(config)) {
    const values = read.map(({ result }) => [
      result.start.args,
      withoutKeys(result.value, inertKeys),
    ]);
    const others = paths.slice(1).map((path) => texts.get(path));
    return digest(
      JSON.stringify([values, others], (_, value) => (value instanceof Map ? [...value] : value)),
    );
  }
  const sorted = read.map(({ result }) => sortKeys(result.value, inertKeys));
  const inert = [
    ...sorted.flatMap(({ inert }) => inert),
    ...(await importsOfBuiltins(project, paths)),
  ];
  return digest(
    sortedUnique(sorted.flatMap(({ live }) => live)).join(),
    ...paths
      // A config that shows its package's version must not make each release count.
      .filter((path) => nameOf(path) !== 'package.json')
      .map((path) => {
        const spans = inert.filter((place) => place.path === path).map(({ span }) => span);
        const text = texts.get(path);
        return text === undefined
          ? `${project.snapshot.entries.get(path)?.id}`
          : tokensOf(text, spans);
      }),
  );
}

/** Aliases are inert only if each shows in the graph, which one to a package or a mock does not. */
function inertKeysOf({ result: { code, rules, unread } }: ReadStart): string[] {
  const isOwn = (target: string): boolean =>
    repositoryPath(target) !== undefined && !isInstalled(`${target}/`);
  const areShown =
    !unread.some(({ subject }) => subject === 'aliases') &&
    rules.every(({ aliases }) =>
      aliases.every(({ isStandIn, targets }) => !isStandIn && targets.every(isOwn)),
    );
  return [...(code.inertKeys ?? []), ...(areShown ? (code.aliasKeys ?? []) : [])];
}

function withoutKeys(value: Value, keys: string[]): Value {
  return value instanceof Fields
    ? new Fields([...value].filter(([key]) => !keys.includes(key)))
    : value;
}

function keysBelow(name: string, keys: string[]): string[] {
  return keys.filter((key) => key.startsWith(`${name}.`)).map((key) => key.slice(name.length + 1));
}

/** An object that holds only inert keys is inert as a whole. */
function isInert(name: string, value: Value, keys: string[]): boolean {
  const below = keysBelow(name, keys);
  if (keys.includes(name)) return true;
  if (!(value instanceof Fields) || value.rest || below.length === 0) return false;
  return [...value].every(([inner, part]) => isInert(inner, part, below));
}

/**
 * Where the inert keys are written, and the names of the others. Those count too, since an inert
 * object can replace one that a spread brought in.
 */
function sortKeys(value: Value, keys: string[]): { inert: Place[]; live: string[] } {
  const inert: Place[] = [];
  const live: string[] = [];
  for (const fields of itemsOf(value).filter((item) => item instanceof Fields)) {
    for (const [name, part] of fields) {
      const place = fields.spans.get(name);
      const below = keysBelow(name, keys);
      if (isInert(name, part, keys)) {
        if (place) inert.push(place);
        continue;
      }
      const inner = sortKeys(below.length > 0 ? part : undefined, below);
      inert.push(...inner.inert);
      live.push(name, ...inner.live);
    }
  }
  return { inert, live };
}

/** The first alias usually brings an import of `node:path` with it. */
async function importsOfBuiltins(project: Project, paths: string[]): Promise<Place[]> {
  const found = await evaluateEach(project, paths, (path, files) => {
    const content = files.read(path);
    return (content && 'program' in content ? content.program : []).flatMap((statement) =>
      statement.is === 'import' && isBuiltin(statement.specifier)
        ? { path, span: statement.span }
        : [],
    );
  });
  return found.flatMap(({ result }) => result);
}

/** Without comments, separators and the choice of quotes. */
function tokensOf(text: string, omitted: Span[]): string {
  const kept: string[] = [];
  let offset = 0;
  for (const { type, value } of loadOnNeed<typeof jsTokens>('js-tokens')(text)) {
    const start = offset;
    offset += value.length;
    if (/Comment|WhiteSpace|LineTerminator/.test(type) || value === ',' || value === ';') continue;
    if (omitted.some(([from, to]) => from <= start && start < to)) continue;
    kept.push(type === 'StringLiteral' ? `"${value.slice(1, -1)}"` : value);
  }
  return kept.join('\0');
}
