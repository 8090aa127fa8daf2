import { groupBy, memoize } from '../../base/collections.ts';
import { escapeRegExp } from '../../base/text.ts';
import { reachOf } from '../../code/graph/importers.ts';
import type { Links } from '../../code/links.ts';
import { readTexts } from '../../code/texts.ts';
import type { Target } from '../../plugins/languages/breaks.ts';
import type { Project } from '../../project/project.ts';
import { spread } from '../spread.ts';
import type { Step } from '../step.ts';
import type { Suspect } from './changed-exports.ts';
import { type Uses, usesOf } from './uses.ts';

export interface Place {
  path: string;
  line: number;
}

export interface Candidate {
  path: string;
  /** The lines at which it names the export itself. */
  lines: number[];
  /** Also true where it has the name only for annotations. */
  isImporter: boolean;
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
/**
 * A change that is in doubt is mostly harmless, and the nearest files are the likeliest to show
 * otherwise.
 */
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

  return linked.flatMap((files) => {
    const { target, inCode, imports, paths } = files;
    const candidates = paths.flatMap((path) => {
      const text = texts.get(path);
      const isCandidate = text !== undefined && mayBeHurt(path, text, files);
      const isImporter = inCode.has(path) || imports.has(path);
      return isCandidate ? [{ path, lines: inCode.get(path) ?? [], isImporter }] : [];
    });
    if (candidates.length === 0) return [];
    const most = target.isCertain ? MOST_CANDIDATES : MOST_IN_DOUBT;
    const unchecked = Math.max(0, candidates.length - most);
    return [{ target, candidates: candidates.slice(0, most), unchecked }];
  });
}

/** The files to which imports can bring a target. */
interface Linked extends Uses {
  target: Target;
  /** For those that name something whose signature has it: how they get to it. */
  byType: Map<string, Step[]>;
  /** All of them, the nearest first. */
  paths: string[];
}

function linkedFiles(
  target: Target,
  path: string,
  links: Links,
  around: (path: string) => Set<string>,
): Linked {
  const { symbol, member, isConstructor, harms } = target;
  const { inCode, imports } = usesOf({ path, symbol }, links);
  // An object can be built, and a value had, without naming its type.
  const isBuilt = isConstructor || harms.includes('building');
  const byType = groupBy(isBuilt ? typeUsers(path, symbol, links) : [], (step) => step.path);
  const holders = member === undefined || isConstructor ? [] : around(path);
  return {
    target,
    inCode,
    imports,
    byType,
    paths: [...new Set([...inCode.keys(), ...byType.keys(), ...holders])],
  };
}

function mayBeHurt(path: string, text: string, { target, inCode, byType }: Linked): boolean {
  const { member, harms, isCertain, isConstructor, builtWith = [] } = target;
  if (member === undefined) return true;
  const steps = byType.get(path) ?? [];
  const callsDirectUser = steps.some(
    ({ hops, previous }) => hops <= 2 && text.includes(`${previous?.name}(`),
  );
  const isNear = inCode.has(path) || callsDirectUser;
  if (isConstructor) return isNear;
  if (harms.some((harm) => harm !== 'building') && hasWord(text, member)) return true;
  if (!harms.includes('building')) return false;
  if (isCertain && isNear) return true;
  return (isNear || steps.length > 0) && builtWith.every((name) => hasWord(text, name));
}

function hasWord(text: string, word: string): boolean {
  return text.includes(word) && new RegExp(`(?<![\\w$])${escapeRegExp(word)}(?![\\w$])`).test(text);
}

/** The uses of a type, or of something whose signature has it, up to two signatures away. */
function typeUsers(path: string, name: string, links: Links): Step[] {
  const declared = links.symbolsOf(path)?.exports.find((item) => item.name === name)?.target.name;
  const steps = spread(
    links,
    [{ path, kind: 'declaration', name: declared ?? name, wave: 'type', line: 1 }],
    ({ hops, kind }) => kind === 'export' || hops <= 2,
  );
  return steps.filter(({ kind }) => kind === 'declaration');
}
