import { isMap, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import { folderOf, nameOf } from '../../base/paths.ts';
import { someOf } from '../../base/wording.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';
import { at, type Statement } from './statement.ts';

/** JSON is YAML too, so one parser gives the lines of both. */
interface Pair {
  key: string;
  value: string | undefined;
  /** The keys of its value, if that is a map. */
  keys: string[];
  depth: number;
  line: number;
}

type Reader = (path: string, text: string) => Statement[];

const GIT_HOOK = /^((pre|post)-[a-z-]+|(prepare-)?commit-msg)$/;

const READERS: [path: RegExp, read: Reader][] = [
  [
    /(^|\/)SKILL\.md$/,
    (path, text) => described('The agent skill', nameOf(folderOf(path)), path, text),
  ],
  [
    /(^|\/)\.claude\/(commands|agents)\/.*\.md$|^\.github\/(prompts|agents)\//,
    (path, text) =>
      described(
        `The agent ${/agents\//.test(path) ? 'role' : 'command'}`,
        nameOf(path).replace(/\..*/, ''),
        path,
        text,
      ),
  ],
  [
    /(^|\/)(AGENTS|CLAUDE|GEMINI)\.md$|copilot-instructions\.md$|^\.cursor(rules$|\/rules\/)/,
    (path) => [
      {
        text: `Coding agents are given ${path}.`,
        proofs: [at({ path, line: 1 }, 'its instructions')],
      },
    ],
  ],
  [
    /(^|\/)\.(claude\/settings|cursor\/hooks|gemini\/settings)\.json$/,
    (path, text) =>
      pairsIn(text)
        .filter(({ key, depth, keys }) => key === 'hooks' && depth === 0 && keys.length > 0)
        .map(({ keys, line }) => ({
          text: `Agent hooks run on ${keys.join(', ')}.`,
          proofs: [at({ path, line }, 'declares the hooks')],
        })),
  ],
  [/^\.(husky|githooks)\/[^/]+$/, (path) => gitHooks(path, [{ key: nameOf(path), line: 1 }])],
  [
    /^\.?lefthook\.ya?ml$|^package\.json$/,
    (path, text) =>
      gitHooks(
        path,
        pairsIn(text).filter(({ depth }) => depth <= 2),
      ),
  ],
  [
    /^\.pre-commit-config\.yaml$/,
    (path, text) => {
      const ids = pairsIn(text).filter(({ key }) => key === 'id');
      return [
        {
          text: `pre-commit runs ${someOf(
            ids.map(({ value = '' }) => value),
            8,
          )}.`,
          proofs: ids.slice(0, 1).map(({ line, value }) => at({ path, line }, `declares ${value}`)),
        },
      ];
    },
  ],
  [
    /^\.github\/(workflows\/[^/]+|dependabot)\.ya?ml$/,
    (path, text) =>
      pairsIn(text)
        .filter(
          ({ key, value }) =>
            value && (key === 'cron' || (key === 'interval' && path.includes('dependabot'))),
        )
        .slice(0, 1)
        .map(({ value, line }) => ({
          text: `${path} runs on the schedule \`${value}\`.`,
          proofs: [at({ path, line }, 'the schedule')],
        })),
  ],
];

/** What runs or steers work on the repository unasked: agents' skills, hooks and schedules. */
export function automation({ texts, isAsked }: AuditContext): Statement[] {
  return READERS.flatMap(([pattern, read]) =>
    [...texts].flatMap(([path, text]) =>
      pattern.test(path) && isAsked(path) && text !== '' && !isTestCode(path)
        ? read(path, text)
        : [],
    ),
  );
}

function described(noun: string, name: string, path: string, text: string): Statement[] {
  const head = /^---\r?\n[\s\S]*?\n(?=---)/.exec(text)?.[0] ?? '';
  const { value, line = 1 } = pairsIn(head).find(({ key }) => key === 'description') ?? {};
  const about = value
    ? `: ${value
        .trim()
        .split(/(?<=\.)\s/)[0]
        ?.replace(/\.$/, '')}`
    : '';
  return [{ text: `${noun} \`${name}\`${about}.`, proofs: [at({ path, line }, 'describes it')] }];
}

function gitHooks(path: string, pairs: Pick<Pair, 'key' | 'line'>[]): Statement[] {
  return pairs
    .filter(({ key }) => GIT_HOOK.test(key) && /commit|push|merge|checkout|rewrite/.test(key))
    .map(({ key, line }) => ({
      text: `The git hook \`${key}\` is set in ${path}.`,
      proofs: [at({ path, line }, 'declares the hook')],
    }));
}

function pairsIn(text: string): Pair[] {
  const lineCounter = new LineCounter();
  const pairs: Pair[] = [];
  visit(parseDocument(text, { lineCounter, logLevel: 'silent', uniqueKeys: false }), {
    Pair(_, { key, value }, ancestors) {
      if (!isScalar(key)) return;
      pairs.push({
        key: String(key.value),
        value: isScalar(value) ? String(value.value) : undefined,
        keys: isMap(value) ? value.items.map((item) => String(item.key)) : [],
        depth: ancestors.filter(isMap).length - 1,
        line: lineCounter.linePos(key.range?.[0] ?? 0).line,
      });
    },
  });
  return pairs;
}
