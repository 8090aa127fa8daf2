import { type Call, callsIn, dottedName, literalOf, writtenWithin } from './shared/program-walk.ts';
import { triageRule } from './shared/triaged-files.ts';

const PASSWORD = /(^|[._])(passw(or)?d|pwd|pass)$|[a-z]Password$/i;

export const rule = triageRule(/\b(md5|sha1)\b/i, ({ program, text }) =>
  // The service that lists leaked passwords is asked by SHA-1.
  (/pwned/i.test(text) ? [] : callsIn(program)).flatMap(({ node, callee }) => {
    const algorithm = /^(md5|sha1)$/i.exec(algorithmOf(node, callee) ?? '')?.[0];
    const takesPassword = node.args
      .flatMap(writtenWithin)
      .some((part) => PASSWORD.test(dottedName(part.node)));
    return algorithm && takesPassword
      ? { problem: `A password is hashed with ${algorithm}`, lines: [[node.line]] }
      : [];
  }),
);

/** Of `hashlib.md5(a)`, `md5.Sum(a)`, or `createHash('md5').update(a)`. */
function algorithmOf({ callee }: Call, name: string): string | undefined {
  if (!name.endsWith('createHash().update')) return name.replace(/^hashlib\.|\.Sum$/, '');
  return callee.is === 'member' && callee.of.is === 'call'
    ? String(literalOf(callee.of.args[0]))
    : undefined;
}
