import { compareText } from '../base/collections.ts';
import { code } from '../base/markdown.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import { isInside } from '../base/paths.ts';
import { count, formatNumber, shortId, someOf } from '../base/wording.ts';
import { dialectOf, lacksImports } from '../plugins/languages/all.ts';
import { LINKED_LATER } from './readers.ts';
import type { Pin, Structure } from './schema.ts';

export const HEADER =
  '<!-- Written by `toolkit index`. Only the text under the USER marker at the end is kept. -->';
export const LISTS = [
  'commands',
  'entryPoints',
  'packages',
  'services',
  'folders',
  'routes',
  'tests',
  'catalogue',
  'environment',
  'keyFiles',
  'hotspots',
  'cochange',
  'cycles',
  'recent',
] as const;

type List = (typeof LISTS)[number];

/**
 * A function of the JSON alone. The pin chooses the rows, and the structure only removes those that
 * no longer exist, so most branches leave this file as it is. It holds lists and no tables, which
 * formatters would realign.
 */
export function renderMarkdown(
  pin: Pin | null,
  structure: Omit<Structure, 'files'>,
  blockOf: (path: string) => Structure['files'][string] | undefined,
): string {
  const directories = Object.keys(structure.directories);
  return render(pin, {
    // Only of source files does the structure know whether they still exist.
    exists: (path) => !dialectOf(path) || blockOf(path) !== undefined,
    hasFolder: (path) => directories.some((folder) => folder === path || isInside(path, folder)),
    hasPackage: (path) => Object.hasOwn(structure.packages, path),
    offers: (path, name) => blockOf(path)?.exports.includes(name) ?? false,
  });
}

/** With every row that the pin chose, whatever has gone since. */
export function renderWholePin(pin: Pin | null): string {
  const always = (): boolean => true;
  return render(pin, { exists: always, hasFolder: always, hasPackage: always, offers: always });
}

/** What is still there of the things that a pin names. */
interface Present {
  exists(file: string): boolean;
  hasFolder(path: string): boolean;
  hasPackage(folder: string): boolean;
  offers(file: string, name: string): boolean;
}

function render(pin: Pin | null, { exists, hasFolder, hasPackage, offers }: Present): string {
  const lookup = `${code(INDEX_JSON)} has the current exports and imports of every source file: search it by path.`;
  if (!pin)
    return paragraphs([
      HEADER,
      '# Project index',
      'The repository had no commit when this was written.',
      lookup,
    ]);

  const section = <Name extends List>(
    name: Name,
    title: string,
    row: (item: Pin[Name][number]) => string | false,
  ): string[] => {
    const items: Pin[Name][number][] = pin[name];
    const rows = items.slice(0, pin.shown[name] ?? 0).flatMap((item) => row(item) || []);
    if (name === 'folders')
      rows.sort((a, b) => compareText(a.replace('/`', '/\0'), b.replace('/`', '/\0')));
    const more = name === 'packages' ? items.length - (pin.shown[name] ?? 0) : 0;
    if (more > 0) rows.push(`and ${formatNumber(more)} more`);
    return rows.length === 0 ? [] : [`## ${title}`, rows.map((text) => `- ${text}`).join('\n')];
  };

  const variables = pin.environment.slice(0, pin.shown.environment ?? 0);

  return paragraphs([
    HEADER,
    `# Project index${pin.name ? `: ${code(pin.name)}` : ''}`,
    ...(pin.description ? [code(pin.description)] : []),
    `As of commit ${code(shortId(pin.commit))} (${pin.date.slice(0, 10)}). ${lookup}`,
    summary(pin),
    ...section(
      'commands',
      'Commands',
      ({ path, run }) => `${path === '.' ? '' : `In ${code(path)}: `}${run.map(code).join(', ')}`,
    ),
    ...section(
      'entryPoints',
      'Entry points',
      ({ kind, path, name }) =>
        exists(path) && `${code(path)}: ${kind}${name ? ` ${code(name)}` : ''}`,
    ),
    ...section('packages', 'Packages', ({ path, name, files, dependsOn, purpose }) => {
      const uses = dependsOn.length > 0 ? `; uses ${someOf(dependsOn.map(code), 3)}` : '';
      return (
        (hasPackage(path) || hasFolder(path) || path === '.') &&
        `${code(path)}${name === path ? '' : ` is ${code(name)}`}, ${count(files, 'file')}${uses}${purpose ? `. ${code(purpose)}` : ''}`
      );
    }),
    ...section(
      'services',
      'Services',
      ({ name, source, dependsOn }) =>
        `${code(name)}${source && ` from ${code(source)}`}${dependsOn.length > 0 ? `; needs ${someOf(dependsOn.map(code), 3)}` : ''}`,
    ),
    ...section(
      'folders',
      'Folders',
      ({ path, files, role, purpose }) =>
        hasFolder(path) &&
        `${code(`${path}/`)}: ${count(files, 'file')}${role && !path.includes(role) ? `, ${role}` : ''}${purpose ? `. ${code(purpose)}` : ''}`,
    ),
    ...section(
      'routes',
      'HTTP routes, as their files declare them',
      ({ path, routes, examples }) =>
        exists(path) && `${code(path)}: ${withRest(examples, routes)}`,
    ),
    ...section(
      'tests',
      'Tests',
      ({ place, files }) =>
        (place.includes('*') || hasFolder(place.slice(0, -1))) &&
        `${code(place)}: ${count(files, 'file')}`,
    ),
    ...section(
      'catalogue',
      'Also see',
      ({ kind, files, examples }) => `${kind}: ${withRest(examples.slice(0, 2), files)}`,
    ),
    ...(variables.length > 0
      ? [
          '## Environment variables',
          variables.map(code).join(', ') +
            (pin.environment.length > variables.length ? ' and more' : ''),
        ]
      : []),
    ...section('keyFiles', 'Most imported', ({ path, importers, exports }) => {
      const offered = exports.filter((name) => offers(path, name));
      return (
        exists(path) &&
        `${code(path)}, by ${count(importers, 'file')}${offered.length > 0 ? `: ${offered.map(code).join(', ')}` : ''}`
      );
    }),
    ...section(
      'hotspots',
      'Hotspots of the last 90 days',
      ({ path, commits, fixes, complexity }) => {
        const figures = [
          count(commits, 'commit'),
          fixes > 0 && count(fixes, 'fix', 'fixes'),
          complexity && `complexity ${complexity}`,
        ];
        return exists(path) && `${code(path)}: ${figures.filter(Boolean).join(', ')}`;
      },
    ),
    ...section('cochange', 'Change together', ({ files, together, outOf }) => {
      return (
        files.every(exists) &&
        `${files.map(code).join(' with ')}: ${together} of ${count(outOf, 'commit')}`
      );
    }),
    ...section('cycles', 'Import cycles', ({ files, loop }) => {
      return loop.every(exists) && `${count(files, 'file')}, such as ${loop.map(code).join(' → ')}`;
    }),
    ...section(
      'recent',
      'Recent changes',
      ({ date, subject }) => `${date.slice(0, 10)} ${code(subject)}`,
    ),
  ]);
}

/** The commit and the day that a rendered page names. */
export function pinShownIn(markdown: string): Pick<Pin, 'commit' | 'date'> | undefined {
  const [, commit, date] = /^As of commit `(\w+)` \(([\d-]+)\)/m.exec(markdown) ?? [];
  return commit && date ? { commit, date } : undefined;
}

function withRest(examples: readonly string[], total: number): string {
  return (
    examples.map(code).join(', ') +
    (total > examples.length ? ` and ${formatNumber(total - examples.length)} more` : '')
  );
}

function summary(pin: Pin): string {
  const { totals, languages, linked = [], complete, kinds, frameworks, testRunners } = pin;
  const languageList = someOf(
    languages.map(({ name, files }) => `${name} (${formatNumber(files)})`),
    5,
  );
  const unread = languages
    .map(({ name }) => name)
    .filter(
      (name) => lacksImports(name) || (LINKED_LATER.includes(name) && !linked.includes(name)),
    );
  return [
    kinds.length > 0 && `- Kind: ${kinds.join(', ')}`,
    frameworks.length > 0 && `- Built with ${someOf(frameworks, 8)}`,
    testRunners.length > 0 && `- Tested with ${testRunners.join(', ')}`,
    `- ${count(totals.sourceFiles, 'source file')} with ${count(totals.lines, 'line')}, ${formatNumber(totals.testFiles)} of the files for tests`,
    languages.length > 0 && `- Files by language: ${languageList}`,
    `- ${count(totals.imports, 'import')} between files, ${count(totals.cycles, 'cycle')}${unread.length > 0 ? `, not counting ${someOf(unread, 3)}` : ''}`,
    !complete.files && '- Some files could not be read, so these figures are too low',
    !complete.history && '- History was cut off, so hotspots and co-change are incomplete',
  ]
    .filter(Boolean)
    .join('\n');
}

function paragraphs(parts: string[]): string {
  return `${parts.join('\n\n')}\n\n`;
}
