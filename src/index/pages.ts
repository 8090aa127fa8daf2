import { groupBy, increment, ranked } from '../base/collections.ts';
import { digest } from '../base/hash.ts';
import { code } from '../base/markdown.ts';
import { INDEX_MARKDOWN } from '../base/own-files.ts';
import { displayFolder, nameOf } from '../base/paths.ts';
import { maskSecrets } from '../base/secrets.ts';
import { template } from '../base/templates.ts';
import { anyOf } from '../base/text.ts';
import { countTokens } from '../base/token-count.ts';
import { count, formatNumber, shortId, someOf } from '../base/wording.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { deriveFromOutlines } from '../code/outlines.ts';
import { loadPlacer } from '../code/places.ts';
import { loadSources } from '../code/sources.ts';
import { loadTests } from '../code/testing/tests.ts';
import { readTexts } from '../code/texts.ts';
import { loadHistory } from '../history/history.ts';
import { findFeatures } from '../map/features.ts';
import { loadSurvey } from '../map/survey.ts';
import { buildOrder, siblingsOf } from '../map/units.ts';
import { isProduct, isTestCode } from '../plugins/file-roles.ts';
import { LANGUAGES } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';

type Sections = Record<string, string[]>;

const MOST_TOKENS = { 'architecture.md': 5000, 'conventions.md': 1200, 'glossary.md': 3200 };
const TOOL_CONFIG = anyOf([
  '.editorconfig',
  /^\.?pre-commit-config/,
  ...LANGUAGES.flatMap(({ toolConfigs = [] }) => toolConfigs),
]);
const REST_IN: Record<string, string> = {
  ...Object.fromEntries(
    ['Routes', 'Models', 'Jobs', 'Services', 'Environment variables'].map((list) => [
      list,
      'toolkit map',
    ]),
  ),
  'Documented types, the most imported first': 'toolkit search',
};
/** They describe a component's arguments or instruct a tool, and are no terms of the domain. */
const NO_TERM = /(Props|Options|Params|Args|State)$/;
const PRAGMA =
  /^(@|eslint|biome-|prettier-|tslint|istanbul|noqa|pylint|type:|nolint|rubocop|frozen_string|go:|swagger:|phpcs|TODO|FIXME|#?region)/i;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;
const IS_TERM = new Set(['class', 'interface', 'type', 'enum', 'struct', 'trait']);
const NAME_STYLES = {
  'kebab-case': /^[a-z\d]+(-[a-z\d]+)+$/,
  snake_case: /^[a-z\d]+(_[a-z\d]+)+$/,
  camelCase: /^[a-z]+[A-Z]\w*$/,
  PascalCase: /^[A-Z][a-z]\w*$/,
};

const cite = ({ path, line }: { path: string; line: number }): string => code(`${path}:L${line}`);

/** Shortens the longest lists until the page fits. */
function render(title: string, commit: string, sections: Sections, mostTokens = Infinity): string {
  for (let rows = mostTokens === Infinity ? Infinity : 256; ; rows = Math.floor(rows * 0.75)) {
    const parts = Object.entries(sections)
      .filter(([, all]) => all.length > 0)
      .map(
        ([name, all]) =>
          `## ${name}\n\n${[...all.slice(0, rows), ...(all.length > rows ? [`and ${formatNumber(all.length - rows)} more${REST_IN[name] ? `, in ${code(REST_IN[name])}` : ''}`] : [])].map((row) => `- ${row}\n`).join('')}`,
      );
    const page = maskSecrets(
      '',
      [`# ${title}\n`, `As of commit ${code(shortId(commit))}.\n`, ...parts].join('\n'),
    );
    if (mostTokens === Infinity || rows === 0 || countTokens(page) <= mostTokens) return page;
  }
}

async function architecture(project: Project): Promise<Sections> {
  const { units, services, entryPoints, routes, models, jobs, commands, catalogue, environment } =
    await loadSurvey(project);
  const [{ files }, tests] = await Promise.all([loadSources(project), loadTests(project)]);
  const product = units.filter((unit) => unit.isProduct && unit.name);
  const needs = (names: (string | undefined)[]): string =>
    names.length > 0 ? `, needs ${names.map((name) => code(name ?? '')).join(', ')}` : '';
  return {
    Commands: commands.map(
      (item) => `${code(item.command)} in ${code(displayFolder(item.folder))}, ${cite(item)}`,
    ),
    'Entry points': entryPoints.map(
      ({ kind, path, declaredAt }) => `${code(path)}: ${kind}, ${cite(declaredAt)}`,
    ),
    'Packages, in build order': buildOrder(product).map(
      (unit) =>
        `${code(unit.name ?? '')} in ${code(displayFolder(unit.folder))}${needs(siblingsOf(unit, product).map(({ name }) => name))}`,
    ),
    Services: services.map(
      (service) => `${code(service.name)}${needs(service.uses)}, ${cite(service)}`,
    ),
    Features: findFeatures(routes, models, [...files.keys()], [...tests.files]).map(
      ({ name, routes: own, models: stored, folders, tests: tested }) =>
        `${code(name)}: ${count(own.length, 'route')}, ${count(stored.length, 'model')} and ${count(tested.length, 'test file')}, in ${someOf(
          folders.map((folder) => code(displayFolder(folder))),
          4,
        )}`,
    ),
    Models: models.map(
      (model) => `${code(model.name)} in the table ${code(model.table)}, ${cite(model)}`,
    ),
    Jobs: jobs.map((job) => `${code(job.name)}: ${job.kind}, ${cite(job)}`),
    Routes: routes.map((route) => `${code(`${route.method} ${route.route}`)}, ${cite(route)}`),
    'Environment variables': environment.map(
      (variable) => `${code(variable.name)}, ${cite(variable)}`,
    ),
    ...Object.fromEntries(catalogue.map(({ kind, paths }) => [kind, paths.map(code)])),
  };
}

/** A habit is named only where most cases follow it. */
async function conventions(project: Project, files: readonly string[]): Promise<Sections> {
  const [{ tests }, { commits }] = await Promise.all([
    loadSurvey(project),
    loadHistory(project, { commits: 100 }),
  ]);
  const styleOf = (path: string): string | undefined =>
    Object.entries(NAME_STYLES).find(([, style]) =>
      style.test(nameOf(path).replace(/\..*/, '')),
    )?.[0];
  const names = [...groupBy(files.filter(styleOf), (path) => path.replace(/.*\./, '.'))].flatMap(
    ([extension, paths]) =>
      [...groupBy(paths, styleOf)]
        .filter(([, own]) => own.length >= Math.max(4, paths.length * 0.75))
        .map(
          ([style, own]) =>
            `${code(extension)}: ${style}, in ${own.length} of ${paths.length} names that show a style`,
        ),
  );
  const typed = commits.filter(({ subject }) => /^[a-z]+(\(.*\))?!?: /.test(subject)).length;
  return {
    'File names': names,
    Tests: tests.map(({ place, files: size }) => `${code(place)}: ${count(size, 'file')}`),
    Commits:
      typed >= Math.max(5, commits.length * 0.6)
        ? [
            `${typed} of the last ${commits.length} subjects start with a type, such as ${code('fix:')}`,
          ]
        : [],
    'Linters and formatters': [...project.snapshot.entries.keys()]
      .filter((path) => TOOL_CONFIG.test(path))
      .sort()
      .map(code),
    Layers: project.config.layers.map(
      ({ name, mayImport, reason }) =>
        `${code(name)} may import ${mayImport.map(code).join(', ') || 'no other'}${reason ? `. ${code(reason)}` : ''}`,
    ),
  };
}

async function firstTiers(project: Project): Promise<string[]> {
  const map = (await readTexts(project, [INDEX_MARKDOWN])).get(INDEX_MARKDOWN);
  return [
    `The block for agents: ${count(countTokens(template('agent-block.md', { INDEX: INDEX_MARKDOWN })), 'token')}`,
    ...(map === undefined ? [] : [`${code(INDEX_MARKDOWN)}: ${count(countTokens(map), 'token')}`]),
  ];
}

/** The pages of the local index, by their path within it. */
export async function localPages(project: Project): Promise<Map<string, string>> {
  const commit = project.snapshot.commit?.id ?? '';
  const [{ sources, edges }, place] = await Promise.all([loadGraph(project), loadPlacer(project)]);
  const product = [...sources.files.keys()].filter(isProduct);
  const exported = await deriveFromOutlines(project, product, 'exported', (outline) =>
    outline
      .filter(({ exported, parent }) => exported && !parent)
      .map(({ name, kind, line, summary, signature }) => ({
        name,
        line,
        signature,
        ...(summary &&
          IS_TERM.has(kind) &&
          !NO_TERM.test(name) &&
          !PRAGMA.test(summary) && { summary }),
      })),
  );
  const demand = new Map<string, number>();
  for (const { names, typeNames = [] } of edges)
    for (const name of [...names, ...typeNames]) increment(demand, name);
  const terms = groupBy(
    [...exported].flatMap(([path, symbols]) =>
      symbols.flatMap((symbol) => (symbol.summary ? { ...symbol, path } : [])),
    ),
    ({ name }) => name,
  );
  const glossary = ranked(
    new Map([...terms.keys()].map((name) => [name, demand.get(name) ?? 0])),
  ).flatMap(([name]) => terms.get(name) ?? []);

  const overview: Record<keyof typeof MOST_TOKENS, [string, Sections]> = {
    'architecture.md': ['Architecture', await architecture(project)],
    'conventions.md': ['Conventions', await conventions(project, product)],
    'glossary.md': [
      'Glossary',
      {
        'Documented types, the most imported first': glossary.map(
          (term) => `${code(term.name)}: ${code(term.summary ?? '')} ${cite(term)}`,
        ),
      },
    ],
  };
  const pages = new Map(
    Object.entries(overview)
      .filter(([, [, sections]]) => Object.values(sections).flat().length > 0)
      .map(([name, [title, sections]]) => [
        name,
        render(title, commit, sections, MOST_TOKENS[name as keyof typeof MOST_TOKENS]),
      ]),
  );

  const blank = { name: '', kind: 'file', line: 1, endLine: 1, startLine: 1, signature: '' };
  const files = [...sources.files.keys()]
    .filter((path) => isProduct(path) || isTestCode(path))
    .map((path) => place(path, blank));
  const row = (path: string, withSignatures: boolean): string =>
    [
      code(path),
      (exported.get(path) ?? [])
        .map(
          ({ name, line, signature }) => `${code((withSignatures && signature) || name)} L${line}`,
        )
        .join(', '),
    ]
      .filter(Boolean)
      .join(': ');
  for (const [folder, key] of [
    ['packages', 'domain'],
    ['layers', 'layer'],
  ] as const) {
    for (const [name, members] of groupBy(files, (file) => file[key])) {
      if (name === undefined || members.every(({ path }) => isTestCode(path))) continue;
      const slug =
        name
          .toLowerCase()
          .replace(/[^a-z\d]+/g, '-')
          .replace(/^-|-$/g, '')
          .slice(0, 80)
          .replace(WINDOWS_DEVICE, '$&_') || 'root';
      const file = pages.has(`${folder}/${slug}.md`)
        ? `${folder}/${slug}-${digest(name).slice(0, 6)}.md`
        : `${folder}/${slug}.md`;
      const sections = {
        Files: members
          .filter(({ path }) => !isTestCode(path))
          .map(({ path }) => row(path, key === 'layer')),
        Tests: members.filter(({ path }) => isTestCode(path)).map(({ path }) => row(path, false)),
      };
      pages.set(file, render(code(name), commit, sections));
    }
  }
  const contents = [...pages].map(
    ([name, page]) => `[${name}](${name}): ${count(countTokens(page), 'token')}`,
  );
  return pages.set(
    'README.md',
    render('Local pages', commit, { 'Read first': await firstTiers(project), Pages: contents }),
  );
}
