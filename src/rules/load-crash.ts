import { groupBy } from '../base/collections.ts';
import { CONFIG_FILE } from '../base/own-files.ts';
import { declaredEntries } from '../code/declared-entries.ts';
import type { AgedMishap } from '../loading/changed-loading.ts';
import { mishapsOf } from '../loading/changed-loading.ts';
import { identityOf } from '../loading/early-read.ts';
import { loadExaminer } from '../loading/examine.ts';
import type { Mishap } from '../loading/mishaps.ts';
import { loadTangles } from '../loading/tangles.ts';
import type { Unparsable } from '../loading/unparsable.ts';
import { newlyUnparsable } from '../loading/unparsable.ts';
import type { Problem, Rule, Suspect } from './rule.ts';
import { acceptanceFinder } from './shared/accept.ts';
import { brokenImports } from './shared/broken-imports.ts';
import { mishapWording } from './shared/load-wording.ts';

/** One wrong order can leave dozens of a file's names unset, and one mend cures them all. */
const SHOWN_FOR_A_FILE = 2;

export const rule: Rule = {
  async suspects(change, terms) {
    const [{ crashing }, mishaps, unparsable] = await Promise.all([
      brokenImports(change, terms),
      mishapsOf(change, terms.all),
      newlyUnparsable(change),
    ]);
    // Only a part of the code was examined, so the old ones are not even counted.
    const wanted = mishaps.filter(({ age }) => terms.all || age !== 'old');
    // An upgrade fails no build for a cycle that the team has accepted.
    const reasonFor = acceptanceFinder(change.head.config.accept);
    const isTolerated = (mishap: AgedMishap): boolean =>
      mishap.age !== 'new' && reasonFor('cycle', pathsOf(mishap)) !== undefined;
    return [
      ...[...crashing, ...unparsable.map(syntaxProblem)].map(
        (problem): Suspect => ({ age: 'new', paths: problem.paths ?? [], describe: () => problem }),
      ),
      ...firstFew(wanted).map((mishap) => ({
        age: mishap.age,
        paths: pathsOf(mishap),
        describe: () => problemOf({ ...mishap, isCrash: mishap.isCrash && !isTolerated(mishap) }),
      })),
    ];
  },

  async warnings({ head }) {
    if (head.config.entries.length === 0 || (await declaredEntries(head)).length > 0) return [];
    return [{ path: CONFIG_FILE, message: '"entries" matches no source file' }];
  },

  async audit({ project, product }) {
    const [{ all }, examine] = await Promise.all([loadTangles(project), loadExaminer(project)]);
    const shipped = all.filter((tangle) => tangle.some((path) => product.has(path)));
    const examinations = await Promise.all(shipped.map(examine));
    return firstFew(examinations.flatMap(({ mishaps }) => mishaps)).map(problemOf);
  },
};

function firstFew<Item extends Mishap>(mishaps: readonly Item[]): Item[] {
  const bySetter = groupBy(mishaps, ({ read }) => read.setAt.path);
  return [...bySetter.values()].flatMap((alike) => alike.slice(0, SHOWN_FOR_A_FILE));
}

function pathsOf({ read }: Mishap): string[] {
  return [read.readAt.path, read.setAt.path];
}

function problemOf(mishap: Mishap & Partial<AgedMishap>): Problem {
  return {
    ...mishapWording(mishap, mishap.added),
    ...(!mishap.isCrash && { severity: 'warning' }),
    identity: identityOf(mishap.read),
    paths: pathsOf(mishap),
  };
}

/** It only warns, since the language may be newer than the parser. */
function syntaxProblem({ path, line }: Unparsable): Problem {
  return {
    severity: 'warning',
    identity: [path, 'syntax'],
    message: `${path} no longer parses, so it most likely cannot load.`,
    evidence: [{ path, line, detail: 'has a syntax error' }],
    paths: [path],
    hint: 'Mend the syntax. If it is valid, it is newer than the parser, and the file is only partly read.',
  };
}
