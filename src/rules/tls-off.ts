import type { Assignment, Call } from '../plugins/languages/calls.ts';
import { triageRule } from './shared/hazards.ts';

const HTTP_CLIENT = /requests|httpx|session|client/i;

export const rule = triageRule({
  id: 'tls-off',
  hints: [/\bverify\b|reject_?unauthorized|unverified/i],
  hazardsIn({ calls, assignments }) {
    const lines = [
      ...calls.flatMap((call) => lineThatSwitchesOff(call) ?? []),
      ...assignments.filter(switchesOffInNode).map(({ value }) => value.line),
    ];
    return lines.map((line) => ({ problem: 'TLS certificates are not checked', lines: [line] }));
  },
});

function lineThatSwitchesOff({ callee, named, line }: Call): number | undefined {
  if (named.rejectUnauthorized?.text === 'false') return named.rejectUnauthorized.line;
  if (named.verify?.text === 'False' && HTTP_CLIENT.test(callee)) return named.verify.line;
  return callee === 'ssl._create_unverified_context' ? line : undefined;
}

function switchesOffInNode({ targets, value }: Assignment): boolean {
  return (
    targets[0] === 'process.env.NODE_TLS_REJECT_UNAUTHORIZED' &&
    (value.string ?? value.text) === '0'
  );
}
