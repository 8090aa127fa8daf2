import type { Written } from '../plugins/languages/program-walk.ts';
import { dottedName, literalOf, writtenIn } from '../plugins/languages/program-walk.ts';
import { isForDevelopment, triageRule } from './shared/triaged-files.ts';

const HTTP_CLIENT = /requests|httpx|session|client/i;

/**
 * Behind a condition it is an option that somebody has to choose, and a health check calls only its
 * own machine.
 */
export const rule = triageRule(
  /\bverify\b|reject_?unauthorized|unverified|InsecureSkipVerify/i,
  ({ path, program }) =>
    (isForDevelopment(path) || /health/i.test(path) ? [] : writtenIn(program))
      .filter((written) => !written.isConditional && switchesOff(written))
      .map(({ node }) => ({ problem: 'TLS certificates are not checked', lines: [[node.line]] })),
);

function switchesOff({ name, node, call }: Written): boolean {
  const value = literalOf(node);
  if (name === 'rejectUnauthorized') return value === false;
  if (name === 'InsecureSkipVerify') return value === true;
  if (name === 'NODE_TLS_REJECT_UNAUTHORIZED') return String(value) === '0';
  if (name === 'verify') return value === false && HTTP_CLIENT.test(call ? dottedName(call) : '');
  return dottedName(node) === 'ssl._create_unverified_context()';
}
