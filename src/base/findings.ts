export type Severity = 'error' | 'warning' | 'note';

export interface LineEvidence {
  path: string;
  line: number;
  /** What the reader finds there. */
  detail?: string;
}

export interface CommitEvidence {
  commit: string;
  detail?: string;
}

export type Evidence = LineEvidence | CommitEvidence;

export interface Finding {
  rule: string;
  severity: Severity;
  message: string;
  evidence: Evidence[];
  /** Stays the same for the same problem when lines shift. */
  fingerprint?: string;
  /** Set when the base had it too, or time brought it: the change is not to blame. */
  inherited?: true;
  /** Set where it is worth showing in a review, but not worth opening one for. */
  minor?: true;
  /** The next step. */
  hint?: string;
  /** The line that the hint says to change, where that is not the first evidence. */
  mendAt?: { path: string; line: number };
}

/** Something that could not be read, parsed or resolved, so that the answer may lack a part. */
export interface Warning {
  message: string;
  path?: string;
  line?: number;
  /** Set when nothing at all is known of the file. */
  unread?: true;
  /**
   * Set when it is normal, as with a fixture that is broken on purpose, so that only `graph` prints
   * it.
   */
  routine?: true;
}

/** A place where the answer may be wrong, because a link between files cannot be seen. */
export interface BlindSpot {
  reason: string;
  /** How to lift it. */
  hint: string;
  path?: string;
  line?: number;
}

const GRAVEST_FIRST: Severity[] = ['error', 'warning', 'note'];

export function bySeverity(a: { severity: Severity }, b: { severity: Severity }): number {
  return GRAVEST_FIRST.indexOf(a.severity) - GRAVEST_FIRST.indexOf(b.severity);
}
