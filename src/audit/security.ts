import type { Acceptable } from '../base/findings.ts';
import { findKeys } from '../base/secrets.ts';
import { lineFinder } from '../base/text.ts';
import { deriveFromCalls } from '../code/from-calls.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import type { Assignment, Call, Calls, Value } from '../plugins/languages/calls.ts';
import { python } from '../plugins/languages/python/definition.ts';
import { type Context, risk } from '../rules/shared/audit-context.ts';

interface Hazard {
  rule: string;
  problem: string;
  /** From the source of the input to the call. */
  lines: number[];
}

const INPUT =
  /^((req|request|ctx|ctx\.request)\.(query|body|params|headers|cookies)|c\.req\.\w+|event\.(body|queryStringParameters)|(flask\.)?request\.(args|form|values|json|get_json|data|GET|POST|query_params|path_params))\b/;
const SQL = /\b(select\b.*\bfrom|insert\s+into|update\b.*\bset|delete\s+from)\b/is;
const SECRET = /passw(or)?d|secret/i;
/** Every rule below needs one of these words, so other files are not parsed. */
const MAY_HOLD_HAZARD =
  /\b(req|request|ctx|queryStringParameters|verify|md5|sha1)\b|\bevent\W+body|reject_?unauthorized|unverified/i;

/** The values by which input reaches this one, from the source on. */
function trace(value: Value, scopes: readonly number[], assignments: readonly Assignment[]): Value[] | undefined {
  if (value.names.some((name) => INPUT.test(name))) return [value];
  for (const name of value.names) {
    const at = assignments.findLastIndex(
      (item) =>
        item.value.line <= value.line &&
        item.value !== value &&
        item.scopes[0] === scopes[0] &&
        item.targets.includes(name.split('.')[0] ?? ''),
    );
    const earlier = assignments[at] && trace(assignments[at].value, scopes, assignments.slice(0, at));
    if (earlier) return [...earlier, value];
  }
  return undefined;
}

function sinkOf(
  { callee, named }: Call,
  steps: readonly Value[],
  text: string,
  isPython: boolean,
): [rule: string, problem: string] | undefined {
  if ((isPython ? /^(eval|exec)$/ : /^(eval|Function|vm\.runIn\w+)$/).test(callee)) return ['eval', 'is run as code'];
  const isShell = isPython
    ? /^os\.(system|popen)$/.test(callee) || (callee.startsWith('subprocess.') && named.shell?.text === 'True')
    : text.includes('child_process') && /^((child_process|childProcess|cp|require\(\))\.)?exec(Sync)?$/.test(callee);
  if (isShell) return ['shell-injection', 'reaches a shell'];
  const isQuery = /\.(query|execute|executemany|executescript|raw|prepare|\$\w+RawUnsafe)$|^text$/.test(callee);
  return isQuery && steps.some((step) => step.isBuilt && SQL.test(step.text))
    ? ['sql-injection', 'is built into SQL']
    : undefined;
}

function hazardsIn(text: string, { calls, assignments }: Calls, isPython: boolean): Hazard[] {
  const tlsOff = (line: number): Hazard => ({
    rule: 'tls-off',
    problem: 'TLS certificates are not checked',
    lines: [line],
  });
  const ofCalls = calls.flatMap((call): Hazard[] => {
    const { callee, args, named, line, scopes } = call;
    const given = callee === 'Function' ? args.at(-1) : args[0];
    const steps = given && trace(given, scopes, assignments);
    const [rule, problem] = (steps && sinkOf(call, steps, text, isPython)) ?? [];
    if (steps && rule)
      return [
        {
          rule,
          problem: `Input from a request ${problem}`,
          lines: [...new Set([...steps.map((step) => step.line), line])],
        },
      ];
    if (named.rejectUnauthorized?.text === 'false') return [tlsOff(named.rejectUnauthorized.line)];
    if (named.verify?.text === 'False' && /requests|httpx|session|client/i.test(callee))
      return [tlsOff(named.verify.line)];
    if (callee === 'ssl._create_unverified_context') return [tlsOff(line)];
    const algorithm = callee.endsWith('createHash().update')
      ? calls.findLast((item) => item.callee.endsWith('createHash') && item.line <= line)?.args[0]?.string
      : /^hashlib\.(\w+)$/.exec(callee)?.[1];
    const isWeak = /^(md5|sha1)$/i.test(algorithm ?? '') && SECRET.test(args[0]?.names.join() ?? '');
    return isWeak ? [{ rule: 'weak-hash', problem: `A secret is hashed with ${algorithm}`, lines: [line] }] : [];
  });
  const switches = assignments.filter(
    ({ targets, value }) =>
      targets[0] === 'process.env.NODE_TLS_REJECT_UNAUTHORIZED' && /^['"]?0['"]?$/.test(value.text),
  );
  return [...ofCalls, ...switches.map(({ value }) => tlsOff(value.line))];
}

/** Triage by syntax, within one function. It shows places to look at, and cannot show that there are no others. */
export async function securityRisks({ project, product, texts }: Context): Promise<Acceptable[]> {
  const hazards = await deriveFromCalls(project, product, 'hazards', async ({ text, loadCalls, language }) =>
    MAY_HOLD_HAZARD.test(text) ? hazardsIn(text, await loadCalls(), language === python) : [],
  );
  const ofCode = [...hazards].flatMap(([path, found]) =>
    found.map(({ rule, problem, lines }) => {
      const detailAt = (at: number): string =>
        at === lines.length - 1 ? 'the use' : at === 0 ? 'the input' : 'passed on';
      return risk(
        rule,
        'warning',
        [path],
        `${problem} in ${path}.`,
        lines.map((line, at) => ({ path, line, detail: detailAt(at) })),
      );
    }),
  );
  const keys = [...texts]
    .filter(([path]) => !isTestCode(path))
    .flatMap(([path, text]) =>
      findKeys(text).map(({ offset, shown }) =>
        risk('committed-key', 'warning', [path], `${path} holds ${shown}.`, [{ path, line: lineFinder(text)(offset) }]),
      ),
    );
  return [...ofCode, ...keys];
}
