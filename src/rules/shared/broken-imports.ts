import { groupBy, perObject } from '../../base/collections.ts';
import { count } from '../../base/wording.ts';
import type { Change } from '../../change/change.ts';
import type { DanglingImport } from '../../change/dangling-imports.ts';
import { danglingImports } from '../../change/dangling-imports.ts';
import { fatalImports } from '../../loading/fatal-imports.ts';
import { isShowcase } from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { javascript } from '../../plugins/languages/javascript/definition.ts';
import type { Problem, Terms } from '../rule.ts';
import { acceptanceFinder } from './accept.ts';

const danglingOf = perObject(danglingImports);

/**
 * Splits the imports of what a change removed between two rules, so that each is shown once. They
 * stay dangling imports unless `load-crash` fails the build, and so does what is accepted as one.
 */
export async function brokenImports(
  change: Change,
  { failing }: Terms,
): Promise<{ crashing: Problem[]; dangling: Problem[] }> {
  const found = await danglingOf(change);
  const fatal = await fatalImports(change, failing.includes('load-crash') ? found : []);
  const reasonFor = acceptanceFinder(change.head.config.accept);
  const crashing: Problem[] = [];
  const dangling: Problem[] = [];
  for (const [missing, imports] of groupBy(found, (item) => item.missing)) {
    const fatalFirst = imports.toSorted((a, b) => Number(fatal.has(b)) - Number(fatal.has(a)));
    const isAccepted =
      reasonFor(
        'dangling-import',
        imports.map(({ from }) => from),
      ) !== undefined;
    if (imports.some((item) => fatal.has(item)) && !isAccepted)
      crashing.push({
        ...crashOf(missing, fatalFirst),
        // A stale example stops nothing else.
        ...(imports.every(({ from, target }) => isShowcase(from) && !isShowcase(target)) && {
          severity: 'warning',
        }),
      });
    else dangling.push(problemOf(missing, imports));
  }
  return { crashing, dangling };
}

function problemOf(missing: string, imports: readonly DanglingImport[]): Problem {
  return {
    identity: [missing],
    message: `${missing}, and ${count(imports.length, 'import still needs', 'imports still need')} it.`,
    evidence: imports.map(({ from, line, detail }) => ({ path: from, line, detail })),
    paths: imports.map(({ from }) => from),
    hint: 'Update or remove each import, or put back what it needs.',
  };
}

/** Which compiler a script goes through is not known, and some let a missing name pass. */
function crashOf(missing: string, imports: readonly DanglingImport[]): Problem {
  const problem = problemOf(missing, imports);
  const mayPass = imports.every(
    ({ from, name }) => name && languageOf(from) === javascript && !from.endsWith('.mjs'),
  );
  const outcome =
    'Node and most bundlers stop at this. Babel gives `undefined`, which fails in use.';
  return mayPass ? { ...problem, hint: `${outcome} ${problem.hint}` } : problem;
}
