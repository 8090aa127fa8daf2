import { recordOf } from '../../base/collections.ts';
import { loadJsonc, loadToml } from '../../base/formats.ts';
import { folderOf, isInside, nameOf } from '../../base/paths.ts';
import type { Change } from '../../change/change.ts';
import { readTexts } from '../../code/texts.ts';
import { tableAt } from '../../plugins/ecosystems/ecosystem.ts';

interface Checker {
  /** How the comments that silence it start. */
  directive: string;
  /** The names of the files that are wholly its settings. */
  ownFiles?: RegExp;
  /** Its names in pyproject.toml, setup.cfg and tox.ini. */
  sections?: string[];
  /** A JSON file that it shares, and its part of that. */
  inJson?: { name: RegExp; part(data: unknown): unknown };
}

const STRICTNESS = /^(strict|no[A-Z]|check|exact|useUnknown)/;

const CHECKERS: Checker[] = [
  {
    directive: 'eslint-disable',
    ownFiles: /^(\.eslintrc|eslint\.config\.|\.?xo[.-]config|\.oxlintrc)/,
    inJson: {
      name: /^package\.json$/,
      part: (data) => [recordOf(data).eslintConfig, recordOf(data).xo],
    },
  },
  { directive: 'biome-ignore', ownFiles: /^biome\.jsonc?$/ },
  { directive: 'nolint', ownFiles: /^\.golangci\./ },
  {
    directive: '@ts-',
    inJson: {
      name: /^[jt]sconfig.*\.json$/,
      part: (data) =>
        Object.entries(tableAt(data, 'compilerOptions')).filter(([key]) => STRICTNESS.test(key)),
    },
  },
  { directive: 'noqa', ownFiles: /^(\.?ruff\.toml|\.flake8)$/, sections: ['ruff', 'flake8'] },
  { directive: 'pylint', ownFiles: /^\.?pylintrc/, sections: ['pylint'] },
  {
    directive: 'type: ignore',
    ownFiles: /^(\.?mypy\.ini|pyrightconfig\.json)$/,
    sections: ['mypy', 'pyright'],
  },
];

/**
 * Whether the change edits the settings of the checker that a comment in `path` silences. Which
 * rules that turns on cannot be told, since presets and prefixes bring rules that they do not name.
 */
export async function editsChecker(
  change: Change,
  directive: string,
  path: string,
): Promise<boolean> {
  const checker = CHECKERS.find((known) => directive.startsWith(known.directive));
  if (!checker) return false;
  for (const file of await change.files()) {
    if (!isInside(folderOf(file.path), path)) continue;
    if (checker.ownFiles?.test(nameOf(file.path))) return true;
    const partOf = partReader(checker, nameOf(file.path));
    if (!partOf) continue;
    const parts = [await change.base(), change.head].map(async (project) => {
      const text = (await readTexts(project, [file.path])).get(file.path);
      return JSON.stringify(partOf(text ?? ''));
    });
    const [before, after] = await Promise.all(parts);
    if (before !== after) return true;
  }
  return false;
}

function partReader(
  { inJson, sections }: Checker,
  name: string,
): ((text: string) => unknown) | undefined {
  if (inJson?.name.test(name)) return (text) => inJson.part(loadJsonc().parse(text));
  if (!sections) return undefined;
  if (name === 'pyproject.toml') return (text) => toolTables(text, sections);
  if (name !== 'setup.cfg' && name !== 'tox.ini') return undefined;
  return (text) =>
    `\n${text}`.split('\n[').filter((section) => sections.some((own) => section.startsWith(own)));
}

function toolTables(text: string, tools: readonly string[]): string[] {
  try {
    const data = loadToml().parse(text);
    return tools.map((tool) => JSON.stringify(tableAt(data, 'tool', tool)));
  } catch {
    // A file that is not valid sets nothing.
    return tools.map(() => '{}');
  }
}
