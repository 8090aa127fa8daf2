export interface User {
  path: string;
  /** Its first use that can break. */
  line: number;
  /** The lines of the others. */
  again?: number[];
}

/** A promise that a file made to its importers, and no longer keeps. */
export interface Contract {
  path: string;
  /** The exported name. Absent for a whole file or an entry point. */
  symbol?: string;
  /** As people call it: `Oven.heat`, and never `default`. Absent for a whole file. */
  name?: string;
  change: 'removed' | 'renamed' | 'signature' | 'deleted' | 'moved';
  /** Where it is now. Absent for an export or a file that is gone. */
  line?: number;
  /** The new name or path, the member that changed, or the condition that `exports` lost. */
  detail?: string;
  /**
   * What the signatures do not show: subclasses must now implement it, it is left only as a type or
   * a `declare`, it can no longer be assigned, it is now a generator, or `exports` serves it no
   * longer under one condition.
   */
  cause?: 'abstract' | 'no-value' | 'read-only' | 'generator' | 'condition';
  /** An argument that is passed by position went to the parameter `from`, and now goes to `to`. */
  shifted?: { from: string; to: string };
  /** The new name of a member. */
  renamedTo?: string;
  /** The old signature. Absent for a new member. */
  before?: string;
  /** The new signature. Absent for what is gone. */
  after?: string;
  /** Set where the users of a published package can import it from an entry point. */
  isPublic?: true;
  /** Set where it is public, but a manual that covers the package never mentions it. */
  isUndocumented?: true;
  /** Set in a review where it breaks only the public, and the change's own words say so. */
  isAnnounced?: true;
  /** The public type that inherits the member, where its own type is not public. */
  through?: string;
  /** The files that can break. One that the change touches counts only if it names what is gone. */
  users: User[];
  /** How many more files name it and were not checked, since there are too many. */
  unchecked?: number;
}

export const CONSTRUCTORS = ['constructor', '__init__'];
