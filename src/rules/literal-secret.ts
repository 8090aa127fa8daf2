import { escapeRegExp } from '../base/text.ts';
import { snakeCase } from '../plugins/frameworks/shared/models.ts';
import type { Expression } from '../plugins/languages/constants.ts';
import type { Written } from '../plugins/languages/program-walk.ts';
import { dottedName, literalOf, writtenIn } from '../plugins/languages/program-walk.ts';
import { isForDevelopment, triageRule } from './shared/triaged-files.ts';

/** Whoever knows one of these can sign what the application trusts. */
const SIGNS =
  /(^|_)(secret_key(_hmac|_base)?|(jwt|session|cookie|token|signing|hmac|app)_secret|(jwt|signing|crypto|encryption|hmac)_key)$/;
const TAKES_SECRET = /session|jwt|passport|strategy|cookie/i;
const CONNECTS = /connect|createPool|Pool$|Client$|DATABASES/i;
const CONNECTION =
  /^(?:(?:postgres\w*|mysql|mongodb|amqp|redis)[+\w]*:\/\/|(?=\S*@tcp\())(\w+):(\w+)@(?:tcp\()?([\w.-]+)/;
/** The place of the key among the arguments. */
const KEY_POSITIONS: [callee: RegExp, position: number][] = [
  [/^(jwt|jsonwebtoken)\.(sign|verify|encode|decode)$/, 1],
  [/^cookieParser$|\.(NewCookieStore|SignedString)$|^cookie\.NewStore$/, 0],
];

export const rule = triageRule(
  /secret|key|passw|jwt|cookie|:\w+@/i,
  ({ path, program, text, isAnywhere }) =>
    (isForDevelopment(path) ? [] : writtenIn(program)).flatMap((written) => {
      if (holdsPassword(written))
        return {
          problem: 'The password of a database is in an address that is written',
          lines: [[written.node.line]],
        };
      const [name, node] = secretIn(written, text) ?? [];
      const value = node && textIn(node);
      if (!name || !node || !value || namesItself(value, name, node)) return [];
      // Code that looks for the placeholder replaces or refuses it.
      if (isAnywhere(new RegExp(`[=!]= ?['"]${escapeRegExp(value)}['"]`))) return [];
      const problem =
        (literalOf(node) === undefined && node.is !== 'operation') || isFallback(node)
          ? `${name} falls back to a text that is written`
          : `${name} is a text that is written`;
      return { problem, lines: [[node.line]] };
    }),
);

function secretIn(
  { name = '', target = '', node, call, isConditional }: Written,
  text: string,
): [string, Expression] | undefined {
  if (/^(dev|test|local)|\.(dev|test)/i.test(target)) return undefined;
  const within = `${target} ${call ? dottedName(call.callee) : ''}`.trim();
  const words = snakeCase(name);
  const isSecret =
    SIGNS.test(words) ||
    (/^secret(_or_key)?$/.test(words) &&
      (TAKES_SECRET.test(within) || (target === name && /\bjwt\./.test(text)))) ||
    (/^passw(or)?d$/.test(words) && CONNECTS.test(within));
  // A setting in a branch is mostly the one for development.
  if (isSecret) return isConditional ? undefined : [name, node];
  if (node.is !== 'call') return undefined;
  const callee = dottedName(node.callee);
  const [, position = -1] = KEY_POSITIONS.find(([pattern]) => pattern.test(callee)) ?? [];
  const key = node.args[position];
  return key && [`The key of ${callee}`, key];
}

const isFallback = (node: Expression): boolean =>
  node.is === 'operation' && ['||', '??'].includes(node.operator);

/** A literal, one that is converted to bytes, or the default of a variable of the environment. */
function textIn(node: Expression): string | undefined {
  const isLookup = node.is === 'call' && /env/i.test(dottedName(node.callee));
  const holds = node.is === 'operation' && (node.operator === '?' || isFallback(node));
  const value = literalOf(isLookup ? node.args[1] : holds ? node.operands.at(-1) : node);
  return typeof value === 'string' ? value : undefined;
}

/** As the name of a setting, a label or a hole in a template does. */
function namesItself(value: string, name: string, node: Expression): boolean {
  const plain = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, '');
  // The default of a variable of the environment is a value, however it is spelled.
  const isName =
    literalOf(node) !== undefined &&
    /^[A-Z][A-Z_]+$|^[\w-]+(\.[\w-]+)+$|^[A-Z][a-z]+( |$)/.test(value);
  return (
    isName ||
    (plain(value).length > 6 && plain(name).includes(plain(value))) ||
    plain(value) === plain(name) ||
    /^[<{$%*]/.test(value) ||
    value.length < 4
  );
}

/** One on the developer's own machine, or one in a message, gives nothing away. */
function holdsPassword({ node, name, call, isConditional }: Written): boolean {
  const [, user, password = '', host = ''] = CONNECTION.exec(String(literalOf(node))) ?? [];
  const isUsed =
    name !== undefined || /open|connect|engine/i.test(call ? dottedName(call.callee) : '');
  const isStandIn =
    /^(pass(word)?|pwd|secret|x+)$/i.test(password) || /^(localhost|127\.|host|example)/.test(host);
  return (
    user !== undefined &&
    isUsed &&
    !isConditional &&
    !isStandIn &&
    !/example|placeholder|help/i.test(name ?? '')
  );
}
