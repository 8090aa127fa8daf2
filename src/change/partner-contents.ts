import { isGenerated } from '../code/parsers/machine-made.ts';
import { loadFingerprints } from '../code/symbols.ts';
import { readTexts } from '../code/texts.ts';
import { isNamedAsGenerated } from '../history/forgotten/kinds.ts';
import { overlap } from '../history/likeness.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { EFFECTS } from '../plugins/languages/symbols.ts';
import { loadMarkings } from '../project/markings.ts';
import type { Project } from '../project/project.ts';

/** What the content of a few files says about them as partners, where the log cannot tell. */
export interface Contents {
  isGenerated(path: string): boolean;
  /**
   * Whether two source files declare or use much the same names, as two implementations of one
   * interface do.
   */
  areParallel(one: string, other: string): boolean;
  /** Empty for a file that cannot be read. */
  textOf(path: string): string;
}

const LEAST_SHARED_NAMES = 2;
const LEAST_SHARED_SHARE = 0.5;
/** Any two short files share their keywords. */
const LEAST_WORDS = 20;
const LEAST_WORD_OVERLAP = 0.5;
/** Any two classes or modules may have these. */
const COMMON_NAMES = ['', EFFECTS, 'default', 'constructor', '__init__', '__construct'];

export async function loadContents(project: Project, paths: string[]): Promise<Contents> {
  const [markingOf, texts, fingerprints] = await Promise.all([
    loadMarkings(project),
    readTexts(project, paths),
    loadFingerprints(project, paths),
  ]);
  const textOf = (path: string): string => texts.get(path) ?? '';
  const namesIn = (path: string): Set<string> => {
    const names = Object.entries(fingerprints.get(path) ?? {}).flatMap(([name, { members }]) =>
      members ? Object.keys(members) : [name],
    );
    return new Set(names.filter((name) => !COMMON_NAMES.includes(name)));
  };
  return {
    textOf,
    isGenerated(path) {
      const marking = markingOf(path);
      if (marking !== undefined) return marking === 'generated' || marking === 'minified';
      return isNamedAsGenerated(path) || isGenerated(textOf(path));
    },
    areParallel: (one, other) =>
      dialectOf(one) !== undefined &&
      (declareAlike(namesIn(one), namesIn(other)) || readAlike(textOf(one), textOf(other))),
  };
}

function declareAlike(names: Set<string>, otherNames: Set<string>): boolean {
  const shared = [...names].filter((name) => otherNames.has(name)).length;
  const fewest = Math.min(names.size, otherNames.size);
  return shared >= LEAST_SHARED_NAMES && shared >= LEAST_SHARED_SHARE * fewest;
}

/** Also for the languages whose declarations are not compared. */
function readAlike(text: string, otherText: string): boolean {
  const wordsOf = (source: string): Set<string> => new Set(source.match(/\w+/g));
  const words = wordsOf(text);
  return words.size >= LEAST_WORDS && overlap(words, wordsOf(otherText)) >= LEAST_WORD_OVERLAP;
}
