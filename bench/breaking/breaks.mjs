// The ways in which one thing of a repository can be broken.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseSync, Visitor } from 'oxc-parser';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const DATA = /\.(json|ya?ml|txt|csv|html|xml|sql|ics|vcf|toml|graphql|css|scss|j2|ejs|hbs)$/;
const NOT_THE_PROGRAM =
  /(^|\/)(\.[^/]+|docs?|examples?|bench\w*|scripts|tools|website|playground)\/|^[^/]+$|\.d\.ts$|\.config\.|(^|\/)(package|tsconfig)[^/]*\.json$/;
const TEST_CODE = /(^|\/)(__tests?__|tests?|e2e|spec)\/|[._](test|spec)\.|(^|\/)test_/;

const lineAt = (text, offset) => text.slice(0, offset).split('\n').length;

function breaksOfScript(path, text) {
  const breaks = [];
  const replace = (kind, start, end, inserted) =>
    breaks.push({ kind, line: lineAt(text, start), start, end, inserted });
  const breakFunction = ({ body }) => {
    if (body?.type === 'BlockStatement')
      replace('function', body.start + 1, body.start + 1, " throw new Error('broken');");
  };
  const { program } = parseSync(path, text);
  new Visitor({
    FunctionDeclaration: breakFunction,
    MethodDefinition: ({ value }) => breakFunction(value),
  }).visit(program);
  for (const statement of program.body) {
    for (const { init } of (statement.declaration ?? statement).declarations ?? []) {
      if (init?.type.includes('Function')) breakFunction(init);
      else if (init && /Literal|ArrayExpression|ObjectExpression/.test(init.type))
        replace('constant', init.start, init.end, 'undefined');
    }
  }
  return breaks;
}

function breaksOfPython(dir, paths) {
  const script = fileURLToPath(new URL('breaks.py', import.meta.url));
  const output = execFileSync('python3', [script, ...paths], { cwd: dir, maxBuffer: 2 ** 28 });
  return JSON.parse(output);
}

export function possibleBreaks(dir, tracked, isPython) {
  const own = tracked.filter((path) => !NOT_THE_PROGRAM.test(path));
  const code = own.filter(
    (path) => !TEST_CODE.test(path) && (isPython ? path.endsWith('.py') : SCRIPT.test(path)),
  );
  const inCode = isPython
    ? breaksOfPython(dir, code)
    : code.flatMap((path) =>
        breaksOfScript(path, readFileSync(join(dir, path), 'utf8')).map((at) => ({ path, ...at })),
      );
  return [
    ...inCode,
    ...own.filter((path) => DATA.test(path)).map((path) => ({ kind: 'data file', path, line: 1 })),
    ...code.map((path) => ({ kind: 'deleted file', path, line: 1 })),
  ];
}

/** The file's content after the break, or null where it is deleted. */
export function broken(text, { kind, path, start, end, inserted }) {
  if (kind === 'deleted file') return null;
  if (kind === 'data file') return path.endsWith('.json') ? '{}\n' : '{% broken\n';
  // Python counts code points.
  const units = path.endsWith('.py') ? [...text] : text.split('');
  return units.slice(0, start).join('') + inserted + units.slice(end).join('');
}
