import { memoize } from '../base/collections.ts';
import { configPathTest, globTest, type PathTest } from '../base/globs.ts';
import { folderOf, isInside, nameOf, pathWithin } from '../base/paths.ts';
import { isInstalled } from '../plugins/file-roles.ts';
import { readSmallTexts } from './cache/texts.ts';
import { perLayout } from './project.ts';

/** What the path alone says. `hand-written` overrules a guess from the content. */
export type Marking = 'excluded' | 'vendored' | 'generated' | 'minified' | 'hand-written';

type Rule = { attribute: string; value: boolean | undefined; matches: PathTest };

const ATTRIBUTE = /^([-!]?)linguist-(vendored|generated)(?:=(\S+))?$/;

/** Reads the config's `exclude` and the attributes that GitHub's Linguist reads. */
export const loadMarkings = perLayout(
  async ({ snapshot, cache, config }): Promise<(path: string) => Marking | undefined> => {
    const files = [...snapshot.entries.values()]
      .filter(
        ({ path, kind }) =>
          path.endsWith('.gitattributes') && nameOf(path) === '.gitattributes' && kind === 'file',
      )
      .sort((a, b) => a.path.length - b.path.length);
    const texts = await readSmallTexts(snapshot, files, cache);
    const rules = [...texts].flatMap(([path, text]) => parseAttributes(folderOf(path), text));
    const isExcluded = configPathTest(config.exclude);

    // As in git, a later line wins, and so does a deeper file.
    const attributeOf = (attribute: string, path: string): boolean | undefined =>
      rules.length === 0
        ? undefined
        : rules.findLast((rule) => rule.attribute === attribute && rule.matches(path))?.value;
    const markingOf = (path: string): Marking | undefined => {
      if (config.exclude.length > 0 && isExcluded(path)) return 'excluded';
      if (attributeOf('vendored', path) ?? isInstalled(path)) return 'vendored';
      const generated = attributeOf('generated', path);
      if (generated !== undefined) return generated ? 'generated' : 'hand-written';
      return /[.-]min\.([cm]?js|css)$/.test(path) ? 'minified' : undefined;
    };
    // Without patterns, looking an answer up costs more than finding it again.
    return rules.length + config.exclude.length > 0 ? memoize(markingOf) : markingOf;
  },
);

function parseAttributes(folder: string, text: string): Rule[] {
  return text.split('\n').flatMap((line) => {
    const [, quoted, plain, rest = ''] =
      /^\s*(?:"([^"]+)"|([^\s#!]\S*))\s+(.*linguist-.*)/.exec(line) ?? [];
    const pattern = quoted ?? plain;
    if (!pattern || pattern.endsWith('/')) return [];
    const anchored = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
    const test = globTest(anchored, { nobrace: true, noextglob: true });
    const matches: PathTest = (path) => isInside(folder, path) && test(pathWithin(folder, path));
    return rest.split(/\s+/).flatMap((word) => {
      const [, sign, attribute, value] = ATTRIBUTE.exec(word) ?? [];
      return attribute
        ? [
            {
              attribute,
              value: sign === '!' ? undefined : sign === '' && value !== 'false',
              matches,
            },
          ]
        : [];
    });
  });
}
