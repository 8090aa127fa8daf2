export interface Flag {
  /** The placeholder of its value. A flag without one is a switch. */
  value?: string;
  short?: string;
  help: string;
}

export type Flags = Record<string, Flag>;

/** What the command line gave. */
export interface Input {
  text(flag: string): string | undefined;
  number(flag: string): number | undefined;
  has(flag: string): boolean;
  operands: string[];
}

export const SNAPSHOT_FLAGS: Flags = {
  staged: { help: 'Read the staged tree, not the work tree' },
  ref: { value: 'REV', help: 'Read a commit, not the work tree' },
};

export const COMMON_FLAGS: Flags = {
  json: { help: 'Short for --format json' },
  cwd: { short: 'C', value: 'DIR', help: 'Run as if started in DIR' },
  help: { short: 'h', help: 'Show this help' },
};

export const BASE_FLAG: Flag = {
  value: 'REV',
  help: 'Compare with the merge base of REV (default: the default branch)',
};
export const RECORDING_FLAGS: Flags = {
  recording: {
    value: 'FILE',
    help: 'Pick tests with this recording (default: the local one, if there is one)',
  },
  'no-recording': { help: 'Pick tests from the code alone' },
};

export function recordingOf(input: Input): string | false | undefined {
  return input.has('no-recording') ? false : input.text('recording');
}

export const ROWS_FLAG: Flag = { value: 'N', help: 'Rows of each list in the text (default: 10)' };
