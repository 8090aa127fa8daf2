import { lineFinder } from '../base/text.ts';
import type { SourceText } from '../code/from-calls.ts';

export interface VariableUse {
  name: string;
  line: number;
}

const COMMENT_START = /^\s*(\/\/|\/?\*|#)/;
const NAME = String.raw`(?<name>[A-Z][A-Z\d]*_[A-Z\d_]+|PORT|HOST)`;

/** Ways to read a variable that no language has by itself. Each counts in a file with its sign. */
const OTHER_WAYS: [sign: RegExp, use: RegExp][] = [
  // A helper that is named after the environment.
  [
    /env/i,
    new RegExp(
      String.raw`\b(?!(?:[uU]n)?[sS]et|stub|put)(?:(?:\w+_)?env|\w+Env)(?:[A-Z_]\w*|Var)?\((?:&[\w.]+, )?["']${NAME}["']`,
      'g',
    ),
  ],
  [
    /\bIConfiguration\b|\.Configuration\[/,
    new RegExp(String.raw`[cC]onfiguration\["${NAME}"`, 'g'),
  ],
  [/\bfrom (decouple|starlette\.config) import/, /\bconfig\(\s*['"](?<name>[A-Z][A-Z\d_]+)['"]/g],
  // A schema that the whole environment is checked against.
  [/\(process\.env[,)]|\bcreateEnv\(/, new RegExp(String.raw`^[ \t]+${NAME}: [a-zJ]\w*[.(]`, 'gm')],
  [/['"]\$env\/dynamic\//, /\b\w*[eE]nv\.(?<name>[A-Z][A-Z\d_]+)\b/g],
  [/['"]\$env\/static\//, /[{,]\s*(?<name>[A-Z][A-Z\d_]+)\b(?=[^{};]*\} from ['"]\$env\/static)/g],
];

export function variablesIn({ text, language }: SourceText): VariableUse[] {
  if (!language.environmentVariable) return [];
  const lineAt = lineFinder(text);
  const isInComment = (offset: number): boolean =>
    COMMENT_START.test(text.slice(text.lastIndexOf('\n', offset) + 1, offset));
  const patterns = [
    language.environmentVariable,
    ...OTHER_WAYS.flatMap(([sign, use]) => (sign.test(text) ? use : [])),
  ];
  const uses = patterns
    .flatMap((pattern) => [...text.matchAll(pattern)])
    .filter(({ index }) => !isInComment(index))
    .map(({ index, groups, 0: whole }) => ({
      name: groups?.name ?? '',
      line: lineAt(index + whole.length - 1),
    }));
  return [...new Map(uses.map((use) => [`${use.name} ${use.line}`, use])).values()];
}
