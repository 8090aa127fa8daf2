import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { ToolkitError } from '../base/errors.ts';
import { LOCAL_RECORDING } from '../base/own-files.ts';
import { RULES_THAT_MAY_FAIL, ruleNamed } from '../rules/all.ts';

/** The flags of `toolkit ci`, which are also the Action's inputs. */
export interface Settings {
  /** Absolute. */
  workingDirectory: string;
  /** Absent where the config decides. */
  failOn: string[] | undefined;
  comment: 'true' | 'false' | 'always';
  inlineComments: boolean;
  /** `true` stands for a temporary file. */
  sarif: string | boolean;
  historyDepth: number;
  commitIndex: boolean;
  /** Absolute. */
  recording: string | undefined;
}

/** The text given for a setting, or '' where there is none. */
export type Given = (name: string) => string;

/** Paths count from `workspace`. */
export function readSettings(given: Given, workspace: string): Settings {
  function refuse(name: string, expected: string): never {
    throw new ToolkitError(`The input ${name} cannot be "${given(name)}".`, `Give ${expected}.`);
  }
  /** The first choice is the default. */
  function oneOf<Choice extends string>(
    name: string,
    choices: readonly [Choice, ...Choice[]],
  ): Choice {
    const text = given(name).toLowerCase() || choices[0];
    return choices.find((choice) => choice === text) ?? refuse(name, choices.join(' or '));
  }

  const rules = given('fail-on')
    .split(/[\s,]+/)
    .filter(Boolean);
  if (rules.join() !== 'none' && rules.some((rule) => !ruleNamed(rule)?.fails)) {
    refuse('fail-on', `none, or any of ${RULES_THAT_MAY_FAIL.join(', ')}`);
  }
  const depth = given('history-depth') || '1000';
  if (!/^[1-9]\d{0,6}$/.test(depth)) refuse('history-depth', 'a whole number above 0');
  const sarif = given('sarif');
  const workingDirectory = resolve(workspace, given('working-directory'));
  const local = resolve(workingDirectory, LOCAL_RECORDING);
  return {
    workingDirectory,
    failOn: rules.length > 0 ? rules : undefined,
    comment: oneOf('comment', ['true', 'false', 'always']),
    inlineComments: oneOf('inline-comments', ['true', 'false']) === 'true',
    sarif: /^(true|false|)$/i.test(sarif)
      ? sarif.toLowerCase() === 'true'
      : resolve(workspace, sarif),
    recording: given('recording')
      ? resolve(workspace, given('recording'))
      : [local].find(existsSync),
    historyDepth: Number(depth),
    commitIndex: oneOf('commit-index', ['false', 'true']) === 'true',
  };
}
