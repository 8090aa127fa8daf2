import type { Call } from '../plugins/languages/program-walk.ts';
import {
  callsIn,
  dottedName,
  literalOf,
  writtenIn,
  writtenWithin,
} from '../plugins/languages/program-walk.ts';
import type { Rule } from './rule.ts';
import { isForDevelopment, triageRule } from './shared/triaged-files.ts';

const PASSWORD = /(^|[._])(passw(or)?d|pwd|pass)$|[a-z]Password$/i;

const inCode = triageRule(/md5|sha1/i, ({ program, text }) =>
  // The service that lists leaked passwords is asked by SHA-1.
  (/pwned/i.test(text) ? [] : callsIn(program)).flatMap(({ node, callee }) => {
    const algorithm = /^(md5|sha1)(?=(sum|hex|hash)?$)/i.exec(algorithmOf(node, callee) ?? '')?.[0];
    const parts = node.args.flatMap(writtenWithin).map((part) => part.node);
    // Joined with something else, it is mostly the digest that an old protocol asks for.
    const isJoined = parts.some(
      (part) => part.is === 'template' || (part.is === 'operation' && part.operator !== '?'),
    );
    const takesPassword = !isJoined && parts.some((part) => PASSWORD.test(dottedName(part)));
    return algorithm && takesPassword
      ? { problem: `A password is hashed with ${algorithm}`, lines: [[node.line]] }
      : [];
  }),
);

/** Django stores new passwords with the first of its hashers. Test settings pick a quick one. */
const inSettings = triageRule(/^PASSWORD_HASHERS\b/m, ({ path, program }) =>
  (isForDevelopment(path) ? [] : writtenIn(program)).flatMap(({ target, node, isConditional }) => {
    const first =
      target === 'PASSWORD_HASHERS' && !isConditional && node.is === 'list'
        ? node.items[0]
        : undefined;
    const algorithm = /MD5|SHA1(?=Password)/.exec(
      String(literalOf(first)).replace(/PBKDF2.*/, ''),
    )?.[0];
    return first && algorithm
      ? { problem: `Passwords are hashed with ${algorithm}`, lines: [[first.line]] }
      : [];
  }),
);

export const rule: Rule = {
  audit: async (context) => [
    ...(await inCode.audit(context)),
    ...(await inSettings.audit(context)),
  ],
};

/** Of `hashlib.md5(a)`, `md5.Sum(a)`, or `createHash('md5').update(a)`. */
function algorithmOf({ callee }: Call, name: string): string | undefined {
  if (!name.endsWith('createHash().update')) return name.replace(/^\w+\.(?!Sum)|\.(?=Sum$)/, '');
  return callee.is === 'member' && callee.of.is === 'call'
    ? String(literalOf(callee.of.args[0]))
    : undefined;
}
