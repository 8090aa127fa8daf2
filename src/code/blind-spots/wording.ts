import type { NonEmpty } from '../../base/collections.ts';
import { groupBy } from '../../base/collections.ts';
import type { BlindSpot } from '../../base/findings.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import { count } from '../../base/wording.ts';
import { lacksImports, languageNameOf, languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import type { UnreadSetting } from '../../plugins/settings/settings.ts';
import type { DarkImport } from './dark-imports.ts';

// The cause of each kind of blind spot, and how to lift it.

/** One for each alias or package. */
export function darkImportSpots(imports: readonly DarkImport[]): (BlindSpot & { in: string[] })[] {
  const prefixOf = ({ specifier, isBuilt }: DarkImport): string =>
    isBuilt ? '' : (specifier.split('/')[0] ?? '');
  return [...groupBy(imports, prefixOf).values()].map(darkImportSpot);
}

export function darkImportSpot(group: NonEmpty<DarkImport>): BlindSpot & { in: string[] } {
  const [first] = group;
  const { from, line, specifier } = first;
  const others = group.length > 1 ? `, like ${count(group.length - 1, 'more import')}` : '';
  const [cause, hint] = causeAndHint(first);
  return {
    reason: `"${specifier}" ${cause}${others}.`,
    hint,
    path: from,
    line,
    in: group.map((item) => item.from),
  };
}

function causeAndHint({ from, isBuilt, isDeclared }: DarkImport): [string, string] {
  const ifAlias = `If it is an alias, map it under "aliases" in ${CONFIG_FILE}.`;
  if (isBuilt)
    return [
      'leads to built output whose source is unknown',
      'Import the source, or set "outDir" and "rootDir" in the tsconfig that builds it.',
    ];
  if (isDeclared)
    return [
      'fits both a package and a file, under a config whose aliases are unknown',
      `${ifAlias} If not, write the config's aliases as constants.`,
    ];
  return [
    'leads to no known file and to no declared dependency',
    languageOf(from) === javascript
      ? `If it is a package, declare it. ${ifAlias}`
      : 'Import it by its full name from a root of the project.',
  ];
}

export function plainSpot({ reason, hint, path, line }: BlindSpot): BlindSpot {
  return { reason, hint, ...(path !== undefined && { path }), ...(line !== undefined && { line }) };
}

/** One for each language among these files whose imports are not read. */
export function unreadLanguageSpots(paths: readonly string[]): BlindSpot[] {
  const unread = paths.filter((path) => lacksImports(languageNameOf(path)));
  return [...groupBy(unread, languageNameOf)].map(([language, files]) => ({
    reason: `Imports in ${language} are not read, so the links of ${count(files.length, 'file')} are unknown.`,
    hint: `Rely on the ${language} build and its whole test suite for these.`,
    path: files[0],
  }));
}

export const COMPUTED_HINT =
  'Spell out the targets, or at least their folder, in the import. `toolkit graph` lists such imports.';

const SUBJECTS = { aliases: 'aliases', tests: 'patterns for tests', 'set-up': 'set-up files' };

export function unreadSettingSpot({ path, line, subject }: UnreadSetting): BlindSpot {
  return {
    reason: `Only running this config would tell its ${SUBJECTS[subject]}.`,
    hint:
      subject === 'aliases'
        ? `Write them as constants, or repeat them under "aliases" in ${CONFIG_FILE}.`
        : 'Write them as constants.',
    path,
    line,
  };
}
