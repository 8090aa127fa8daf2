import { literalOf, writtenIn } from '../plugins/languages/program-walk.ts';
import type { Rule } from './rule.ts';
import { flowRule } from './shared/input/flows.ts';
import { triageRule } from './shared/triaged-files.ts';

/** Jinja also writes code and mail, where nothing is to be escaped. */
const switchedOff = triageRule(/autoescape/, ({ program, text }) =>
  /\b(express|flask|Flask|swig|koa)\b/.test(text)
    ? writtenIn(program)
        .filter(({ name, node }) => name === 'autoescape' && literalOf(node) === false)
        .map(({ node }) => ({ problem: 'Templates escape nothing', lines: [[node.line]] }))
    : [],
);

export const rule: Rule = {
  audit: async (context) => [
    ...(await flowRule('unescaped-output').audit(context)),
    ...(await switchedOff.audit(context)),
  ],
};
