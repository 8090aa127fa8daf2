import type { Finding, Severity, Warning } from '../base/findings.ts';
import type { Change } from '../change/change.ts';
import type { Age } from '../change/edge-age.ts';
import type { AuditContext } from './shared/audit-context.ts';

/**
 * What a rule found. The rule's id, and unless it is given its severity, are added from the table.
 */
export interface Problem extends Omit<Finding, 'rule' | 'severity'> {
  severity?: Severity;
  /**
   * What tells it from the rule's other problems when lines shift. The fingerprint is made from
   * this.
   */
  identity?: string[];
  /** The files that an entry of `accept` in the config has to cover. */
  paths?: string[];
}

/**
 * Something wrong with the head that may have been there before. Describing it can be costly, so
 * that waits.
 */
export interface Suspect {
  age: Age;
  paths: string[];
  /** The config's reason for letting it stay, where the rule has found that itself. */
  acceptedFor?: string | undefined;
  describe(): Problem;
}

/** What is only a warning. */
export interface Leniency {
  /** Staleness that the change did not cause. */
  sparesInherited: boolean;
  /** The pin's age, even where other staleness fails. */
  sparesAge?: boolean | undefined;
}

/** How a change is judged. */
export interface Terms extends Leniency {
  /** Whether what the base already had counts. */
  all: boolean;
  /** The rules whose errors fail the build. */
  failing: readonly string[];
}

/**
 * The code of one rule, which its file exports as `rule`. It has the parts that its row in `all.ts`
 * calls for.
 */
export interface Rule {
  /** For `check`: what is wrong with a change. */
  judge?(change: Change, terms: Terms): Promise<Problem[]>;
  /**
   * For `check`, in place of `judge`, where the problems outlast the change. Only new ones then
   * count.
   */
  suspects?(change: Change, terms: Terms): Promise<Suspect[]>;
  /** For `check`: what kept the rule from seeing everything. */
  warnings?(change: Change): Promise<Warning[]>;
  /** For `audit`: the risks of one snapshot. */
  audit?(context: AuditContext): Problem[] | Promise<Problem[]>;
}
