import type { BlindSpot, Warning } from '../base/findings.ts';
import type { Options } from '../commands/answer.ts';
import type { Screen } from '../report/terminal/screen.ts';
import type { Flags, Input } from './flags.ts';

type Renderer<Result> = (result: Result, screen: Screen) => string;

/** The shells that stand beside this one, and that a command can hand over to. */
export interface Shells {
  ci(): Promise<typeof import('../ci/main.ts')>;
  mcp(): Promise<typeof import('../serve/mcp.ts')>;
  jsonl(): Promise<typeof import('../serve/jsonl.ts')>;
}

/** What the shell needs of any result. */
export interface Outcome {
  passed?: boolean;
  /** From a command that has reported its own failure. */
  exitStatus?: number;
  warnings?: Warning[];
  blindSpots?: BlindSpot[];
}

export interface Command<Result extends Outcome = Outcome> {
  summary: string;
  /** As the usage line shows them. Absent when the command takes none. */
  operands?: string;
  flags: Flags;
  examples: [command: string, purpose: string][];
  /**
   * Loads what it needs, so that `--help` and every other command do not. A result with
   * `passed: false` exits with 1.
   */
  run(options: Options, input: Input, shells: Shells): Promise<Result>;
  /** Rows of each list in the text, without `--limit`. */
  defaultRows?: number;
  /** Set where the output holds whole lines of files, which must stay as they are. */
  printsCode?: true;
  /** Set where standard output belongs to a program that it runs. */
  speaksOnStderr?: true;
  /** Every command has `json`, which is its whole result unless it is given here. */
  formats: { text: () => Promise<Renderer<Result>> } & Record<
    string,
    () => Promise<Renderer<Result>>
  >;
}

/**
 * Checks that a command's renderers fit its result, which the table of all commands then need not
 * know.
 */
export function command<Result extends Outcome>(definition: Command<Result>): Command {
  return definition as unknown as Command;
}
