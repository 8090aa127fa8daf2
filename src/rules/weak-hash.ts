import type { Call } from '../plugins/languages/program-walk.ts';
import {
  callsIn,
  dottedName,
  literalOf,
  writtenWithin,
} from '../plugins/languages/program-walk.ts';
import { triageRule } from './shared/triaged-files.ts';

const PASSWORD = /(^|[._])(passw(or)?d|pwd|pass)$|[a-z]Password$/i;

export const rule = triageRule(/md5|sha1/i, ({ program, text }) =>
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

/** Of `hashlib.md5(a)`, `md5.Sum(a)`, or `createHash('md5').update(a)`. */
function algorithmOf({ callee }: Call, name: string): string | undefined {
  if (!name.endsWith('createHash().update')) return name.replace(/^\w+\.(?!Sum)|\.(?=Sum$)/, '');
  return callee.is === 'member' && callee.of.is === 'call'
    ? String(literalOf(callee.of.args[0]))
    : undefined;
}
