import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

/** Every test can reach both `vat` and `duty` by its imports, and each takes another branch. */
export const taxes = (declare = 'export function') =>
  lines(
    `${declare} tax(kind) {`,
    "  if (kind === 'home') return vat();",
    "  return kind === 'abroad' ? duty() : 0;",
    '}',
    'function vat() {',
    '  return 19;',
    '}',
    'function duty() {',
    '  return 5;',
    '}',
  );

export const nodeTestOf = (body, head = "import { tax } from '../src/tax.js';") =>
  lines("import { test } from 'node:test';", head, `test('it', async () => { ${body} });`);

export const shop = {
  'package.json': { type: 'module', private: true },
  '.gitignore': 'node_modules\n',
  'src/tax.js': taxes(),
  'test/home.test.js': nodeTestOf("tax('home');"),
  'test/abroad.test.js': nodeTestOf("tax('abroad');"),
  'test/free.test.js': nodeTestOf("tax('free');"),
};

export const NODE_TEST = ['node', '--test'];

/** Fails unless the command passes and something is recorded. */
export function record(repo, command = NODE_TEST, ...flags) {
  const { status, stdout, stderr } = repo.cli('record', ...flags, '--', ...command);
  if (status !== 0 || !stderr.includes('Recorded')) throw new Error(stdout + stderr);
  return repo;
}

export const recorded = (files, ...more) => record(Repo.create(files), ...more);

/** The impact of one replacement in a file, which is then undone. */
export async function impactOfEdit(repo, path, from, to, options) {
  const original = repo.read(path);
  if (!original.includes(from)) throw new Error(`${path} lacks ${from}`);
  repo.write({ [path]: original.replace(from, to) });
  try {
    return await repo.run('impact', { base: 'HEAD', ...options });
  } finally {
    repo.write({ [path]: original });
  }
}

/** `home` for `test/home.test.js` and for `tests/test_home.py`. */
export const namesIn = ({ tests }) =>
  tests.map(({ path }) => path.replace(/^.*\/(test_)?|\..*$/g, '')).sort();

export const picked = async (...edit) => namesIn(await impactOfEdit(...edit));
