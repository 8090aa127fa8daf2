import { memoize } from '../../base/collections.ts';
import { escapeRegExp } from '../../base/text.ts';
import { reachOf } from '../../code/graph/importers.ts';
import type { Links } from '../../code/links.ts';
import { readTexts } from '../../code/texts.ts';
import type { Target } from '../../plugins/languages/breaks.ts';
import type { Project } from '../../project/project.ts';
import { spread } from '../spread.ts';
import type { Suspect } from './changed-exports.ts';
import { usesOf } from './uses.ts';

export interface Place {
  path: string;
  line: number;
}

export interface Candidate {
  path: string;
  /** The lines at which it names the export itself. */
  lines: number[];
}

/** The files outside the change that a break may hurt. */
export interface Search {
  target: Target;
  candidates: Candidate[];
  /** How many were left out, since there are too many. */
  unchecked: number;
}

/** A type checker takes seconds for this many. */
const MOST_CANDIDATES = 100;
/** A change that is in doubt is mostly harmless, and the nearest files are the likeliest to show otherwise. */
const MOST_IN_DOUBT = 10;

/** Those that import a file however indirectly, the nearest first. */
export function importersAround(paths: Iterable<string>, links: Links): Set<string> {
  return reachOf((path) => links.importersOf(path).map(({ from }) => from), paths);
}

/** Rules out by names and by text, which is cheap, all files that it can. */
export async function findCandidates(
  project: Project,
  suspects: readonly Suspect[],
  links: Links,
  changed: ReadonlySet<string>,
): Promise<Search[]> {
  const around = memoize((path: string) => importersAround([path], links));
  const linked = suspects.flatMap(({ target, row }) =>
    target ? [linkedFiles(target, row.path, links, around)] : [],
  );
  const wanted = new Set(linked.flatMap(({ paths }) => paths).filter((path) => !changed.has(path)));
  if (wanted.size === 0) return [];
  const texts = await readTexts(project, wanted);

  return linked.flatMap(({ target, inCode, mayBuild, paths }) => {
    const { member, isCertain, isConstructor, builtWith = [] } = target;
    const candidates = paths.flatMap((path) => {
      const text = texts.get(path);
      if (text === undefined) return [];
      const isNamed = member === undefined || isConstructor || hasWord(text, member);
      const isBuilt =
        mayBuild.has(path) && (isCertain || builtWith.every((name) => hasWord(text, name)));
      const isOnlyBuilt = target.harms.every((harm) => harm === 'building');
      return isBuilt || (isNamed && !isOnlyBuilt) ? [{ path, lines: inCode.get(path) ?? [] }] : [];
    });
    if (candidates.length === 0) return [];
    const most = isCertain ? MOST_CANDIDATES : MOST_IN_DOUBT;
    const unchecked = Math.max(0, candidates.length - most);
    return [{ target, candidates: candidates.slice(0, most), unchecked }];
  });
}

/** The files to which imports can bring the target, the nearest first. */
function linkedFiles(
  target: Target,
  path: string,
  links: Links,
  around: (path: string) => Set<string>,
): { target: Target; inCode: Map<string, number[]>; mayBuild: Set<string>; paths: string[] } {
  const { symbol, member, isConstructor, harms } = target;
  const { inCode } = usesOf({ path, symbol }, links);
  // An object can be built, and a value had, without naming its type.
  const isBuilt = isConstructor || harms.includes('building');
  const mayBuild = new Set(isBuilt ? [...inCode.keys(), ...typeUsers(path, symbol, links)] : []);
  const mayHold = member === undefined || isConstructor ? [] : around(path);
  return {
    target,
    inCode,
    mayBuild,
    paths: [...new Set([...inCode.keys(), ...mayBuild, ...mayHold])],
  };
}

function hasWord(text: string, word: string): boolean {
  return text.includes(word) && new RegExp(`(?<![\\w$])${escapeRegExp(word)}(?![\\w$])`).test(text);
}

/** The files that name a type, or something whose signature has it, or has such a thing. */
function typeUsers(path: string, name: string, links: Links): string[] {
  const declared = links.symbolsOf(path)?.exports.find((item) => item.name === name)?.target.name;
  const steps = spread(
    links,
    [{ path, kind: 'declaration', name: declared ?? name, wave: 'type', line: 1 }],
    ({ hops, kind }) => kind === 'export' || hops <= 2,
  );
  return steps.filter(({ kind }) => kind === 'declaration').map((step) => step.path);
}
