import { snakeCase } from '../plugins/frameworks/shared/models.ts';
import type { Expression, FunctionCode } from '../plugins/languages/constants.ts';
import { dottedName, writtenIn, writtenWithin } from '../plugins/languages/program-walk.ts';
import { isForDevelopment, triageRule } from './shared/triaged-files.ts';

const MUST_NOT_BE_GUESSED =
  /(^|_)(token|otp|password|secret(_key)?|api_key|session_(id|key)|(reset|verification|auth|recovery)_(code|key))$/;
/** There a token mostly tells one request or render from the next. */
const IN_BROWSER = /(^|\/)(client|frontend|ui|components|hooks|static|public|assets)\/|\.[jt]sx$/;
const SOUND = /randomBytes|getRandomValues|randomUUID|urandom|\bsecrets\./;
const MAKES_ONE = /^_?(gen|generate|create|make|new|random|get_random|get_new)_/;

export const rule = triageRule(
  /Math\.random|\brandom\b|math\/rand|md5/,
  ({ path, text, program }) => {
    const isWeakItself = weaknessTest(path, text);
    const all = isForDevelopment(path) || IN_BROWSER.test(path) ? [] : writtenIn(program);
    const lines = text.split('\n');
    const ofWeak = all.flatMap(({ node, owner }) =>
      owner && isWeakItself(dottedName(node)) ? owner : [],
    );
    const isMixed = (owner: FunctionCode | undefined, line: number): boolean =>
      SOUND.test(lines.slice(line - 1, owner?.lastLine ?? line).join());
    // Also through one helper of the file, such as `randomText()`.
    const isWeak = (call: string): boolean =>
      isWeakItself(call) ||
      ofWeak.some((owner) => call === `${owner.name}()` && /rand/i.test(call) && !SOUND.test(text));
    const assigned = all.flatMap(({ name = '', node }) =>
      MUST_NOT_BE_GUESSED.test(snakeCase(name)) && node.is !== 'function' && node.is !== 'object'
        ? writtenWithin(node).map((part) => ({ name, node: part.node }))
        : [],
    );
    const returned = all.flatMap(({ owner, node }) => {
      const name = owner?.name?.replace(/.*\./, '') ?? '';
      const words = snakeCase(name).replace(/^keygen$/, 'gen_api_key');
      return MAKES_ONE.test(words) && MUST_NOT_BE_GUESSED.test(words) && !isMixed(owner, node.line)
        ? { name, node }
        : [];
    });
    const weak = [...assigned, ...returned].filter(
      ({ node }) => isWeak(dottedName(node)) && !picksOne(node),
    );
    return [...new Map(weak.map(({ name, node }) => [name, node.line]))].map(([name, line]) => ({
      problem: `${name} comes from a generator that can be predicted`,
      lines: [[line]],
    }));
  },
);

function weaknessTest(path: string, text: string): (call: string) => boolean {
  if (path.endsWith('.go'))
    return (call) =>
      /^rand\.(Int|Uint|Float|Read)\w*\(\)$/.test(call) && !text.includes('crypto/rand');
  if (!path.endsWith('.py')) return (call) => call === 'Math.random()';
  return (call) =>
    /^(random\.)?(randint|randrange|random|choices?|sample|getrandbits)\(\)$/.test(call) &&
    /^\s*(import|from) random\b/m.test(text) &&
    !/SystemRandom|from secrets/.test(text);
}

/** As in `random.choice(keys)`, which makes no new one. */
function picksOne(node: Expression): boolean {
  return (
    node.is === 'call' &&
    node.args.some((arg) => /(key|token|secret|password)s$/i.test(dottedName(arg)))
  );
}
