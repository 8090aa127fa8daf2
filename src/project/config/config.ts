export interface Layer {
  name: string;
  paths: string[];
  mayImport: string[];
  allowTypes: boolean;
  reason?: string | undefined;
}

export interface Acceptance {
  rule: string;
  paths: string[];
  /** With it, the entry only lets files of `paths` join the cycle that this file is in. */
  through?: string | undefined;
  reason: string;
}

export interface Grammar {
  wasm: string;
  extensions: string[];
}

export interface Staleness {
  warnAfterDays: number;
  failAfterDays: number;
  failAfterCommits?: number | undefined;
}

export const RULE_SETTINGS = ['error', 'warning', 'off'] as const;
export type RuleSetting = (typeof RULE_SETTINGS)[number];

/** The rules lie in a higher layer, so their ids are handed in. */
export interface RuleIds {
  all: readonly string[];
  /** Those that `accept` can name. */
  acceptable: readonly string[];
}

export interface Config {
  defaultBranch?: string | undefined;
  exclude: string[];
  entries: string[];
  aliases: Record<string, string>;
  layers: Layer[];
  domains: Record<string, string[]>;
  grammars: Grammar[];
  documents: string[];
  accept: Acceptance[];
  rules: Partial<Record<string, RuleSetting>>;
  cycles: { strict: boolean };
  index: Staleness & { track: boolean; purposes: Record<string, string>; priority: string[] };
  history: { bots: string[]; sweepingCommitFiles: number };
}

/** Kept apart from the schema, so that a repository with no config never loads the validator. */
export const DEFAULT_CONFIG: Config = {
  exclude: [],
  entries: [],
  aliases: {},
  layers: [],
  domains: {},
  grammars: [],
  documents: [],
  accept: [],
  rules: {},
  cycles: { strict: true },
  index: { track: true, purposes: {}, priority: [], warnAfterDays: 7, failAfterDays: 30 },
  history: { bots: [], sweepingCommitFiles: 30 },
};
