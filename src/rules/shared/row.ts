import type { Severity } from '../../base/findings.ts';
import type { RuleId } from '../all.ts';
import type { Rule } from '../rule.ts';

/**
 * The part of a change that a rule of `check` looks at. `impact` runs those of `code`. Those of
 * `upkeep` are remarks for a review, unless the config gives them a severity.
 */
export type Subject = 'index' | 'code' | 'prose' | 'upkeep';

/** An audit without a focus, one of its focuses, or what --online adds to any. */
export type AuditPart = 'all' | 'architecture' | 'security' | 'concurrency' | 'online';

/** What the audit says with each finding of a rule. */
export interface Advice {
  consequence: string;
  /** A finding's own hint comes first. */
  nextStep: string;
  /** `high` where the cited lines show it. `medium` where something unseen may excuse it. */
  confidence: 'high' | 'medium';
}

/** The languages that a rule can judge: those of which this is read. */
export type Reach = 'any' | 'complexity' | 'imports' | 'names' | 'npm' | 'triaged';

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
  advice?: Advice;
  /** The default is `any`. */
  runsOn?: Reach;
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
