import type { RuleIds } from '../project/config/config.ts';
import { AUDIT_ROWS } from './shared/audit-rows.ts';
import type { RuleRow } from './shared/row.ts';
import { CONCURRENCY_ROWS, SECURITY_ROWS } from './shared/security-rows.ts';

const TABLE = [
  {
    id: 'stale-index',
    title: 'Stale index',
    description: 'The project index differs from a rebuild, or its pin is too old.',
    severity: 'error',
    checks: 'index',
    fails: 'by default',
    toDo: 'refresh the index',
    load: () => import('./stale-index/rule.ts'),
  },
  {
    id: 'load-crash',
    title: 'Load crash',
    description: 'A module throws as it loads, or reads a name that is not set yet.',
    severity: 'error',
    checks: 'code',
    fails: 'by default',
    isInline: true,
    lastsAs: 'load crash',
    audits: ['all', 'architecture'],
    toDo: 'mend the load crash',
    advice: {
      consequence:
        'The program stops, or goes on with a value that is missing, as soon as that file is loaded.',
      nextStep: 'Set the name before it is read.',
      confidence: 'high',
    },
    runsOn: 'names',
    load: () => import('./load-crash.ts'),
  },
  {
    id: 'cycle',
    title: 'Import cycle',
    description:
      'Files import each other as they load, so one of them runs before the other is ready.',
    severity: 'error',
    checks: 'code',
    fails: 'by default',
    isInline: true,
    lastsAs: 'cycle',
    audits: ['all', 'architecture'],
    toDo: 'break the cycle',
    advice: {
      consequence:
        'What works depends on which file is loaded first, and none of them can be tested or moved alone.',
      nextStep: 'Cut one import of the loop.',
      confidence: 'high',
    },
    runsOn: 'imports',
    load: () => import('./cycle.ts'),
  },
  {
    id: 'layer',
    title: 'Layer violation',
    description: 'A file imports a layer that the config does not allow it.',
    severity: 'error',
    checks: 'code',
    fails: 'by default',
    isInline: true,
    lastsAs: 'layer violation',
    audits: ['all', 'architecture'],
    toDo: 'undo the forbidden import',
    advice: {
      consequence: 'The design that the config describes no longer holds.',
      nextStep: 'Move the code, or pass it in from above.',
      confidence: 'high',
    },
    runsOn: 'imports',
    load: () => import('./layer.ts'),
  },
  {
    id: 'package-cycle',
    title: 'Package cycle',
    description: 'Packages of the workspace import each other, so they cannot be built in order.',
    severity: 'warning',
    checks: 'code',
    fails: 'if asked',
    isInline: true,
    lastsAs: 'package cycle',
    audits: ['all', 'architecture'],
    toDo: 'break the package cycle',
    advice: {
      consequence: 'They cannot be built, versioned or released apart.',
      nextStep: 'Move what they share into a package of its own.',
      confidence: 'high',
    },
    runsOn: 'npm',
    load: () => import('./package-cycle.ts'),
  },
  {
    id: 'dangling-import',
    title: 'Dangling import',
    description: 'An import needs a file or an export that the change removed.',
    severity: 'error',
    checks: 'code',
    // Where it is sure to stop the load, it is a load crash.
    fails: 'if asked',
    isInline: true,
    toDo: 'update the dangling import',
    load: () => import('./dangling-import.ts'),
  },
  {
    id: 'missing-cochange',
    title: 'Forgotten partner',
    description: 'A file that nearly always changes with a changed file did not.',
    severity: 'warning',
    checks: 'code',
    toDo: 'see whether a partner needs the same change',
    load: () => import('./missing-cochange.ts'),
  },
  {
    id: 'growing-complexity',
    title: 'Growing complexity',
    description: 'A complex function in a hotspot gained many branches.',
    severity: 'note',
    checks: 'upkeep',
    toDo: 'consider splitting the function',
    load: () => import('./growing-complexity.ts'),
  },
  {
    id: 'left-unused',
    title: 'Export left unused',
    description: 'The change removed the last use of an export, and kept the export.',
    severity: 'note',
    checks: 'upkeep',
    toDo: 'remove the unused export',
    load: () => import('./left-unused.ts'),
  },
  {
    id: 'new-suppression',
    title: 'New suppression',
    description: 'The change adds a comment that switches a check off.',
    severity: 'note',
    checks: 'upkeep',
    toDo: 'see whether the new suppression is needed',
    load: () => import('./new-suppression.ts'),
  },
  {
    id: 'stale-note',
    title: 'Stale note',
    description: 'The code that a note cites has changed or gone.',
    severity: 'warning',
    checks: 'prose',
    toDo: 'update the stale note',
    load: () => import('./stale-note.ts'),
  },
  {
    id: 'citation',
    title: 'Broken citation',
    description: 'A document cites a path or lines that do not exist, or that have changed.',
    severity: 'warning',
    checks: 'prose',
    family: 'documents',
    toDo: 'mend the citation',
    load: () => import('./citation.ts'),
  },
  {
    id: 'claim',
    title: 'Unsupported claim',
    description: 'A claim in the ledger of a document has no evidence that can be opened.',
    severity: 'warning',
    checks: 'prose',
    family: 'documents',
    toDo: 'support the claim',
    load: () => import('./claim.ts'),
  },
  {
    id: 'no-index',
    title: 'No index',
    description: 'The repository has no project index yet.',
    severity: 'note',
    checks: 'index',
    load: () => import('./no-index.ts'),
  },
  ...SECURITY_ROWS,
  ...CONCURRENCY_ROWS,
  ...AUDIT_ROWS,
] as const satisfies readonly RuleRow<string>[];

export type RuleId = (typeof TABLE)[number]['id'];

/** In the order in which findings of one severity are listed. */
export const RULES: readonly RuleRow[] = TABLE;

export function ruleNamed(id: string): RuleRow | undefined {
  return RULES.find((row) => row.id === id);
}

function idsOf(test: (row: RuleRow) => unknown): RuleId[] {
  return RULES.filter(test).map(({ id }) => id);
}

export const FAILING_RULES = idsOf(({ fails }) => fails === 'by default');
export const RULES_THAT_MAY_FAIL = idsOf(({ fails }) => fails);

export const RULE_IDS: RuleIds = {
  all: idsOf(() => true),
  // The findings of these name the files that an entry of `accept` has to cover.
  acceptable: idsOf(({ checks, audits }) => checks === 'code' || checks === 'upkeep' || audits),
};
