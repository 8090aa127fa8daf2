import { compareText, groupBy } from '../base/collections.ts';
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
  'features',
  'models',
  'jobs',
  'modules',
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

const LIST_NAMES: Partial<Record<(typeof LISTS)[number], string>> = {
  entryPoints: 'entry points',
  catalogue: 'guides and schemas',
  keyFiles: 'the most imported',
  cochange: 'co-change',
  recent: 'recent changes',
};
const NAMES_BESIDE_A_PURPOSE = 6;

export type List = (typeof LISTS)[number];

const MAP = 'toolkit map';
const IN_ARCHITECTURE = '.toolkit/local/architecture.md';
/** Where the rest of a list is. */
const REST_IN: Record<List, string> = {
  commands: IN_ARCHITECTURE,
  entryPoints: IN_ARCHITECTURE,
  packages: INDEX_JSON,
  services: MAP,
  folders: INDEX_JSON,
  features: IN_ARCHITECTURE,
  models: MAP,
  jobs: MAP,
  modules: 'toolkit graph --by folder',
  routes: MAP,
  tests: '.toolkit/local/conventions.md',
  catalogue: IN_ARCHITECTURE,
  environment: MAP,
  keyFiles: 'toolkit graph',
  hotspots: 'toolkit hotspots',
  cochange: 'toolkit cochange',
  cycles: 'toolkit cycles',
  recent: 'git log',
};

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

  // A pin of the first release has no `lengths`, and its page must stay as it was written.
  const restOf = (name: List): string[] => {
    const isOfRoutes = name === 'routes';
    const total = pin.lengths?.[isOfRoutes ? 'allRoutes' : name] ?? 0;
    const shown = pin.shown[name] ?? 0;
    const more =
      total -
      (isOfRoutes
        ? pin.routes.slice(0, shown).reduce((sum, file) => sum + file.examples.length, 0)
        : shown);
    if (more <= 0) return [];
    const rest = isOfRoutes
      ? `all ${count(total, 'route')} are`
      : name === 'recent'
        ? 'more'
        : `and ${formatNumber(more)} more`;
    return [`${rest} in ${code(REST_IN[name])}`];
  };
  const inOneLine = (name: 'models' | 'jobs' | 'environment', title: string): string[] => {
    const all = pin[name] ?? [];
    const names = all.slice(0, pin.shown[name] ?? 0);
    if (names.length === 0) return [];
    const rest = pin.lengths ? restOf(name) : all.length > names.length ? ['and more'] : [];
    return [
      `## ${title}`,
      [name === 'environment' ? names.map(code).join(', ') : together(names), ...rest].join(' '),
    ];
  };
  const leftOut = LISTS.filter((name) => !pin.shown[name] && pin.lengths?.[name]);

  const section = <Name extends List>(
    name: Name,
    title: string,
    row: (item: NonNullable<Pin[Name]>[number]) => string | false,
  ): string[] => {
    const items: NonNullable<Pin[Name]>[number][] = pin[name] ?? [];
    const rows = items.slice(0, pin.shown[name] ?? 0).flatMap((item) => row(item) || []);
    if (name === 'folders')
      rows.sort((a, b) => compareText(a.replace('/`', '/\0'), b.replace('/`', '/\0')));
    const more = name === 'packages' ? items.length - (pin.shown[name] ?? 0) : 0;
    if (pin.lengths && rows.length > 0) rows.push(...restOf(name));
    else if (more > 0) rows.push(`and ${formatNumber(more)} more`);
    return rows.length === 0 ? [] : [`## ${title}`, rows.map((text) => `- ${text}`).join('\n')];
  };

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
    ...section('packages', 'Packages', ({ path, name, files, dependsOn, purpose, holds }) => {
      const uses = dependsOn.length > 0 ? `; uses ${someOf(dependsOn.map(code), 3)}` : '';
      const about = whatIsThere(purpose, holds);
      return (
        (hasPackage(path) || hasFolder(path) || path === '.') &&
        `${code(path)}${name === path ? '' : ` is ${code(name)}`}, ${count(files, 'file')}${uses}${about && (purpose ? `. ${about}` : `; holds ${about}`)}`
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
      pin.lengths ? 'Folders, with the number of files and some of what each holds' : 'Folders',
      ({ path, files, role, purpose, holds, isData }) =>
        (isData === true || hasFolder(path)) &&
        (holds
          ? `${code(`${path}/`)} (${formatNumber(files)}${role && !path.includes(role.slice(0, 4)) ? `, ${role}` : ''}): ${whatIsThere(purpose, holds)}`
          : `${code(`${path}/`)}: ${count(files, 'file')}${role && !path.includes(role) ? `, ${role}` : ''}${purpose ? `. ${code(purpose)}` : ''}`),
    ),
    ...section('features', 'Features', ({ name, routes, start, models, folders, tests }) => {
      const parts = [
        start && `${count(routes, 'route')} at ${code(start)}`,
        models.length > 0 && `models ${together(models, 2)}`,
        `in ${together(folders.slice(0, 3))}`,
        tests > 0 && count(tests, 'test file'),
      ];
      return `${code(name)}: ${parts.filter(Boolean).join('; ')}`;
    }),
    ...inOneLine('models', 'Models'),
    ...inOneLine('jobs', 'Jobs and commands'),
    ...section('modules', 'Modules', ({ path, uses }) => `${code(path)} uses ${together(uses, 4)}`),
    ...section(
      'routes',
      pin.lengths ? 'Routes' : 'HTTP routes, as their files declare them',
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
    ...inOneLine('environment', 'Environment variables'),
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
    ...(leftOut.length > 0
      ? [
          `Left out for want of room: ${[...groupBy(leftOut, (name) => REST_IN[name])]
            .map(
              ([place, lists]) =>
                `${lists.map((name) => LIST_NAMES[name] ?? name).join(', ')} (${code(place)})`,
            )
            .join('; ')}.`,
        ]
      : []),
  ]);
}

/** The commit and the day that a rendered page names. */
export function pinShownIn(markdown: string): Pick<Pin, 'commit' | 'date'> | undefined {
  const [, commit, date] = /^As of commit `(\w+)` \(([\d-]+)\)/m.exec(markdown) ?? [];
  return commit && date ? { commit, date } : undefined;
}

/** One span for several names takes fewer tokens than one for each. */
function together(names: readonly string[], most = Infinity): string {
  const more = names.length > most ? ` and ${formatNumber(names.length - most)} more` : '';
  return code(names.slice(0, most).join(', ')) + more;
}

function whatIsThere(purpose: string | undefined, holds: Pin['folders'][number]['holds']): string {
  const { routes = [], models = [], names = [] } = holds ?? {};
  const parts = [
    purpose && code(purpose),
    routes.length > 0 && `routes ${together(routes)}`,
    models.length > 0 && `models ${together(models)}`,
    names.length > 0 && together(purpose ? names.slice(0, NAMES_BESIDE_A_PURPOSE) : names),
  ];
  return parts.filter(Boolean).join('; ');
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
