import { isInside, pathWithin } from '../../base/paths.ts';
import {
  Choice,
  Fields,
  itemsOf,
  optionsOf,
  repositoryPath,
  textsOf,
  Unknown,
  type Value,
} from '../constants/value.ts';
import { isInstalled } from '../file-roles.ts';
import { absoluteFrom, type Config, knownItems, knownTexts, pathFrom } from './config.ts';
import type { Alias } from './settings.ts';

/** Says what a key of a table of aliases matches. */
export type ReadKey = (key: string) => Pick<Alias, 'find' | 'kind'>;

export interface AliasStyle {
  /** Where relative targets start. */
  folder: string;
  readKey?: ReadKey;
  /** Turns a target into an absolute path or a specifier, where the tool has its own way. */
  readTarget?: (written: string) => string;
  isForTests?: boolean;
}

const MOCK = /mock|stub|fake/i;

export const asPrefix: ReadKey = (find) => ({
  find,
  kind: find.endsWith('/') ? 'start' : 'prefix',
});

/** Reads `{ name: target }`, or a list of `{ find, replacement }` or `{ name, alias }`. */
export function aliasesIn(config: Config, value: Value, style: AliasStyle): Alias[] {
  const { readKey = asPrefix } = style;
  const aliasOf = (key: Value, target: Value, isOptional: boolean): Alias[] => {
    const targets = knownTexts(config, 'aliases', target).map((text) => targetOf(text, style));
    if (targets.length === 0) return [];
    return knownItems(config, 'aliases', key).flatMap((find) => {
      if (typeof find !== 'string' && !(find instanceof RegExp)) return [];
      const alias: Alias =
        find instanceof RegExp
          ? { find: find.source, flags: find.flags, kind: 'part', targets }
          : { ...readKey(find), targets };
      if (isOptional || target instanceof Choice) alias.isConditional = true;
      return style.isForTests || alias.isConditional ? splitStandIns(alias, config.cwd) : alias;
    });
  };
  return optionsOf(value).flatMap((table) =>
    knownItems(config, 'aliases', table).flatMap((item) => {
      if (!(item instanceof Fields)) return [];
      const isOptional = table !== value || (Array.isArray(table) && !table.includes(item));
      if (Array.isArray(table) && (item.has('find') || item.has('alias'))) {
        const target = item.get('replacement') ?? item.get('alias');
        return aliasOf(item.get('find') ?? item.get('name'), target, isOptional);
      }
      if (item.rest) config.noteUnread('aliases', item.rest);
      return [...item].flatMap(([key, target]) => aliasOf(key, target, isOptional));
    }),
  );
}

function targetOf(written: string, { folder, readTarget }: AliasStyle): string {
  const text = readTarget?.(written) ?? written.replace(/^file:\/\//, '');
  if (!/^(\.\.?(\/|$)|\/)/.test(text)) return text;
  return absoluteFrom(folder, text) + (text.endsWith('/') ? '/' : '');
}

/** Sets apart the targets that are mocks, so that they do not hide the real module. */
function splitStandIns(alias: Alias, cwd: string): Alias[] {
  const isMock = (target: string): boolean => {
    if (takesFilesByType(alias) && !target.includes('$')) return true;
    const path = repositoryPath(target);
    if (path === undefined || isInstalled(path)) return false;
    return MOCK.test(isInside(cwd, path) ? pathWithin(cwd, path) : path) && !MOCK.test(alias.find);
  };
  const parts: Alias[] = [
    { ...alias, targets: alias.targets.filter((target) => !isMock(target)) },
    { ...alias, targets: alias.targets.filter(isMock), isStandIn: true },
  ];
  return parts.filter(({ targets }) => targets.length > 0);
}

/** As `\.(css|svg)$` does, whatever the start of the specifier. */
function takesFilesByType({ kind, find }: Alias): boolean {
  const isAnchored = find.startsWith('^') && !find.startsWith('^.');
  return (kind === 'part' || kind === 'whole') && !isAnchored && find.includes(String.raw`\.`);
}

/** `resolve.modules` and its like: a path is one folder, and a name is searched upwards. */
export function moduleFoldersIn(
  config: Config,
  value: Value,
  folder: string,
): { roots: string[]; moduleFolders: string[] } {
  const listed = knownTexts(config, 'aliases', value).filter((text) => !isInstalled(`${text}/`));
  const isPath = (text: string): boolean => text.startsWith('/') || text.startsWith('.');
  return {
    roots: listed.filter(isPath).map((text) => pathFrom(folder, text)),
    moduleFolders: listed.filter((text) => !isPath(text)),
  };
}

export function extensionsIn(value: Value): string[] {
  return textsOf(value)
    .filter((text) => !['', '*', '.*', '...'].includes(text))
    .map((text) => (text.startsWith('.') ? text : `.${text}`));
}

/** The options that a config gives to the plugins whose origin starts with one of `names`. */
export function pluginOptions({ evaluation }: Config, ...names: string[]): Value[] {
  return evaluation.unknownCalls
    .filter(({ origin }) => names.some((name) => origin.startsWith(name)))
    .flatMap(({ args }) => itemsOf(args[0]))
    .filter((options) => !(options instanceof Unknown));
}
