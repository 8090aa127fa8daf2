import type { Severity } from '../base/findings.ts';
import type { RuleIds } from '../project/config/config.ts';
import type { Rule } from './rule.ts';

/**
 * The part of a change that a rule of `check` looks at. `impact` runs those of `code`. Those of
 * `upkeep` are remarks for a review, unless the config gives them a severity.
 */
export type Subject = 'index' | 'code' | 'prose' | 'upkeep';

/** An audit without a focus, one of its focuses, or what --online adds to any. */
export type AuditPart = 'all' | 'architecture' | 'security' | 'online';

/** All that is known of a rule without loading its code. */
export interface RuleRow<Id extends string = RuleId> {
  id: Id;
  title: string;
  description: string;
  /**
   * Of a problem that gives none of its own. In `check`, an error stays one only if the rule
   * `fails`.
   */
  severity: Severity;
  checks?: Subject;
  audits?: readonly AuditPart[];
  /** Whether it fails the build. `fail-on` can ask for it. */
  fails?: 'by default' | 'if asked';
  /** Set where one added line causes a finding, so that a review can comment on that line. */
  isInline?: true;
  /** How a review asks for a finding to be dealt with. */
  toDo?: string;
  /** Set where findings outlast the change that brought them. It is what one of them is called. */
  lastsAs?: string;
  /** The findings of neighbouring rows of one family are listed together, file by file. */
  family?: string;
  /** Set where, within a file, they stand in the order of the last line that each cites. */
  isListedByLine?: true;
  load(): Promise<{ rule: Rule }>;
}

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
  {
    id: 'bottleneck',
    title: 'Bottleneck',
    description: 'A complex file uses many files, and many use it.',
    severity: 'warning',
    audits: ['all', 'architecture'],
    load: () => import('./bottleneck.ts'),
  },
  {
    id: 'untested-hotspot',
    title: 'Untested hotspot',
    description: 'No test imports a complex file that often changes.',
    severity: 'warning',
    audits: ['all'],
    load: () => import('./untested-hotspot.ts'),
  },
  {
    id: 'fix-on-fix',
    title: 'Fix on fix',
    description: 'Fixes to a file keep following one another within days.',
    severity: 'warning',
    audits: ['all'],
    load: () => import('./fix-on-fix.ts'),
  },
  {
    id: 'undeclared-dependency',
    title: 'Undeclared dependency',
    description: 'A package is imported, and only installed by way of another.',
    severity: 'warning',
    audits: ['all'],
    load: () => import('./undeclared-dependency.ts'),
  },
  {
    id: 'unused-dependency',
    title: 'Unused dependency',
    description: 'No file of the package names it.',
    severity: 'note',
    audits: ['all'],
    load: () => import('./unused-dependency.ts'),
  },
  {
    id: 'hidden-coupling',
    title: 'Hidden coupling',
    description: 'Two files change together, and neither imports the other.',
    severity: 'note',
    audits: ['all', 'architecture'],
    load: () => import('./hidden-coupling.ts'),
  },
  {
    id: 'knowledge-silo',
    title: 'Knowledge silo',
    description: 'One person makes nearly all changes to a complex file.',
    severity: 'note',
    audits: ['all'],
    load: () => import('./knowledge-silo.ts'),
  },
  {
    id: 'orphan',
    title: 'Orphan file',
    description: 'No file imports it or names it.',
    severity: 'note',
    audits: ['all'],
    family: 'dead code',
    load: () => import('./orphan.ts'),
  },
  {
    id: 'unused-export',
    title: 'Unused export',
    description: 'Nothing in the repository has its name.',
    severity: 'note',
    audits: ['all'],
    family: 'dead code',
    load: () => import('./unused-export.ts'),
  },
  {
    id: 'todo-density',
    title: 'Many TODOs',
    description: 'A file is dense with TODO or FIXME comments.',
    severity: 'note',
    audits: ['all'],
    family: 'marks',
    load: () => import('./todo-density.ts'),
  },
  {
    id: 'suppressed-checks',
    title: 'Many suppressed checks',
    description: 'A file is dense with comments that switch checks off.',
    severity: 'note',
    audits: ['all'],
    family: 'marks',
    load: () => import('./suppressed-checks.ts'),
  },
  {
    id: 'advisory',
    title: 'Advisory',
    description: 'npm knows of a vulnerability in a locked version.',
    severity: 'warning',
    audits: ['online'],
    load: () => import('./advisory.ts'),
  },
  {
    id: 'outdated-major',
    title: 'Outdated major version',
    description: 'A newer major version is out.',
    severity: 'note',
    audits: ['online'],
    load: () => import('./outdated-major.ts'),
  },
  {
    id: 'eval',
    title: 'Input run as code',
    description: 'Input from a request reaches eval or the like.',
    severity: 'warning',
    audits: ['security'],
    family: 'hazards',
    isListedByLine: true,
    load: () => import('./eval.ts'),
  },
  {
    id: 'shell-injection',
    title: 'Input in a shell',
    description: 'Input from a request reaches a shell command.',
    severity: 'warning',
    audits: ['security'],
    family: 'hazards',
    isListedByLine: true,
    load: () => import('./shell-injection.ts'),
  },
  {
    id: 'sql-injection',
    title: 'Input in SQL',
    description: 'Input from a request is built into the text of a query.',
    severity: 'warning',
    audits: ['security'],
    family: 'hazards',
    isListedByLine: true,
    load: () => import('./sql-injection.ts'),
  },
  {
    id: 'tls-off',
    title: 'TLS checks off',
    description: 'Certificates are not checked.',
    severity: 'warning',
    audits: ['security'],
    family: 'hazards',
    isListedByLine: true,
    load: () => import('./tls-off.ts'),
  },
  {
    id: 'weak-hash',
    title: 'Weak hash',
    description: 'A secret is hashed with MD5 or SHA-1.',
    severity: 'warning',
    audits: ['security'],
    family: 'hazards',
    isListedByLine: true,
    load: () => import('./weak-hash.ts'),
  },
  {
    id: 'committed-key',
    title: 'Committed key',
    description: 'A file holds a private key or an access token.',
    severity: 'warning',
    audits: ['security'],
    load: () => import('./committed-key.ts'),
  },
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
