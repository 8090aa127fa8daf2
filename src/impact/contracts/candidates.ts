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
  text: string;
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
const MOST_CANDIDATES = 200;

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
  const wide = suspects.flatMap(({ target, row }) => {
    if (!target) return [];
    const { inCode } = usesOf({ path: row.path, symbol: target.symbol }, links);
    const word = target.isConstructor ? undefined : target.member;
    // A value can be had, and an object built, without naming its type.
    const needsType = target.harms.includes('building') || target.isConstructor;
    const typed = new Set(needsType ? typeUsers(row.path, target.symbol, links) : []);
    const paths = new Set([...inCode.keys(), ...typed, ...(word ? around(row.path) : [])]);
    return [
      { target, inCode, word, typed, paths: [...paths].filter((path) => !changed.has(path)) },
    ];
  });
  const wanted = new Set(wide.flatMap(({ paths }) => paths));
  if (wanted.size === 0) return [];
  const texts = await readTexts(project, wanted);

  return wide.flatMap(({ target, inCode, word, typed, paths }) => {
    const pattern = word && new RegExp(`(?<![\\w$])${escapeRegExp(word)}(?![\\w$])`);
    const candidates = paths.flatMap((path) => {
      const text = texts.get(path);
      if (text === undefined || (pattern && !typed.has(path) && !pattern.test(text))) return [];
      return [{ path, text, lines: inCode.get(path) ?? [] }];
    });
    if (candidates.length === 0) return [];
    const unchecked = Math.max(0, candidates.length - MOST_CANDIDATES);
    return [{ target, candidates: candidates.slice(0, MOST_CANDIDATES), unchecked }];
  });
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
