import { groupBy, memoize } from '../../base/collections.ts';
import type { BlindSpot } from '../../base/findings.ts';
import { escapeRegExp, lineFinder } from '../../base/text.ts';
import { count } from '../../base/wording.ts';
import {
  cannotAffectCode,
  isFixture,
  isReleaseChore,
  isTestCode,
} from '../../plugins/file-roles.ts';
import { withoutProse } from '../../plugins/formats/html.ts';
import { isTemplate } from '../../plugins/formats/template-files.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { isDeclarationFile } from '../../plugins/languages/javascript/definition.ts';
import { isWebGlobal } from '../../plugins/languages/javascript/globals.ts';
import type { Project } from '../../project/project.ts';
import { readScripts } from '../conventions.ts';
import { loadHandWritten, readTexts } from '../texts.ts';

/** An export, and the file that declares it. */
export interface Named {
  path: string;
  name: string;
}

export interface UnlinkedUse extends Named {
  from: string;
  line: number;
}

const PAGE = /\.x?html?$/;
const WIRING = /\.(ya?ml|toml|ini|cfg|xml)$/;
/** Two words or more. A single one turns up in text for all sorts of reasons. */
const DISTINCTIVE = /[a-z\d][A-Z]|[a-zA-Z\d]_[a-zA-Z]/;

function inKebabCase(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase();
}

/** Where Python keeps what templates call by name. */
export function isTagLibrary(path: string): boolean {
  return /templatetags|filters|jinja/.test(path);
}

/** A template has a component as a tag, and a function of Python as a tag or a filter. */
function spellingsOf({ path, name }: Named): string[] {
  if (dialectOf(path) !== 'python') return [name, `<${inKebabCase(name)}`];
  return isTagLibrary(path) ? [`{% ${name}`, `|${name}`, `| ${name}`, name] : [name];
}

/**
 * Where files use one of these names, although nothing links them to its file: a script that
 * neither declares nor imports it, or a template or a configuration that holds it.
 */
export async function findUnlinkedUses(
  project: Project,
  exports: readonly Named[],
  isLinked: (from: string, to: string) => boolean,
): Promise<UnlinkedUse[]> {
  const wanted = exports.filter(({ path, name }) => !isFixture(path) && !isWebGlobal(name));
  if (wanted.length === 0) return [];
  const languages = new Set(wanted.map(({ path }) => languageOf(path)));
  const mayUse = (path: string): boolean =>
    dialectOf(path)
      ? languages.has(languageOf(path)) && !isFixture(path) && !isDeclarationFile(path)
      : (isTemplate(path) || WIRING.test(path)) &&
        !(cannotAffectCode(path) || isReleaseChore(path) || isTestCode(path));
  const texts = await readTexts(project, (await loadHandWritten(project)).filter(mayUse));

  const bySpelling = groupBy(
    wanted.flatMap((item) => spellingsOf(item).map((spelling) => ({ spelling, item }))),
    ({ spelling }) => spelling,
  );
  const spellings = [...bySpelling.keys()].map(escapeRegExp).join('|');
  const pattern = new RegExp(`(?:(?<![\\w$-])|(?=\\|))(?:${spellings})(?![\\w$-])`, 'g');
  const occurrences = [...texts].flatMap(([from, written]) => {
    if (written.search(pattern) === -1) return [];
    const text = PAGE.test(from) ? withoutProse(written) : written;
    const firsts = new Map([...text.matchAll(pattern)].reverse().map((at) => [at[0], at.index]));
    return [...firsts].flatMap(([spelling, offset]) =>
      (bySpelling.get(spelling) ?? [])
        .filter(({ item }) => item.path !== from && !isLinked(from, item.path))
        .map(({ item }) => ({ ...item, from, spelling, line: lineFinder(text)(offset) })),
    );
  });

  const freeNamesOf = await readScripts(
    project,
    occurrences.map(({ from }) => from),
    'freeNames',
  );
  const freeIn = memoize((from: string) => groupBy(freeNamesOf(from) ?? [], ({ name }) => name));
  return occurrences.flatMap(({ spelling, ...use }) => {
    const isTagOrFilter = /^[{|]/.test(spelling) && isTemplate(use.from);
    if (!dialectOf(use.from)) return isTagOrFilter || DISTINCTIVE.test(use.name) ? use : [];
    const [free] = freeIn(use.from).get(use.name) ?? [];
    return free && languageOf(use.from) === languageOf(use.path) ? { ...use, line: free.line } : [];
  });
}

/** One for each file whose names are used so. */
export function unlinkedUseSpots(uses: readonly UnlinkedUse[]): (BlindSpot & { in: string[] })[] {
  return [...groupBy(uses, ({ path }) => path)].map(([path, group]) => {
    const users = [...new Set(group.map(({ from }) => from))];
    const [{ name, from, line }] = group;
    const others =
      users.length > 1 ? ` The same goes for ${count(users.length - 1, 'more file')}.` : '';
    return {
      reason: `This names ${name} of ${path}, but no import links the two.${others}`,
      hint: 'If a framework or a global makes that link, check these files yourself, or import the name in them.',
      path: from,
      line,
      in: users,
    };
  });
}
