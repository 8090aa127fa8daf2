import { resolve } from 'node:path';
import { ToolkitError } from '../base/errors.ts';
import { FAILING_RULES, RULES_THAT_MAY_FAIL } from '../commands/check.ts';

export interface Inputs {
  token: string;
  /** Absolute. */
  workingDirectory: string;
  failOn: string[];
  comment: 'true' | 'false' | 'always';
  inlineComments: boolean;
  /** `true` stands for a temporary file. */
  sarif: string | boolean;
  historyDepth: number;
}

export function input(name: string): string {
  return process.env[`INPUT_${name.toUpperCase()}`]?.trim() ?? '';
}

function refuse(name: string, expected: string): never {
  throw new ToolkitError(`The input ${name} cannot be "${input(name)}".`, `Give ${expected}.`);
}

function oneOf<Choice extends string>(name: string, choices: readonly [Choice, ...Choice[]]): Choice {
  const given = input(name).toLowerCase() || choices[0];
  return choices.find((choice) => choice === given) ?? refuse(name, choices.join(' or '));
}

export function readInputs(): Inputs {
  const workspace = process.env.GITHUB_WORKSPACE ?? '.';
  const rules = input('fail-on')
    .split(/[\s,]+/)
    .filter(Boolean);
  if (rules.join() !== 'none' && rules.some((rule) => !RULES_THAT_MAY_FAIL.includes(rule))) {
    refuse('fail-on', `none, or any of ${RULES_THAT_MAY_FAIL.join(', ')}`);
  }
  const depth = input('history-depth') || '1000';
  if (!/^[1-9]\d{0,6}$/.test(depth)) refuse('history-depth', 'a whole number above 0');
  const sarif = input('sarif');
  return {
    token: input('token'),
    workingDirectory: resolve(workspace, input('working-directory')),
    failOn: rules.length > 0 ? rules : FAILING_RULES,
    comment: oneOf('comment', ['true', 'false', 'always']),
    inlineComments: oneOf('inline-comments', ['true', 'false']) === 'true',
    sarif: /^(true|false|)$/i.test(sarif) ? sarif.toLowerCase() === 'true' : resolve(workspace, sarif),
    historyDepth: Number(depth),
  };
}
