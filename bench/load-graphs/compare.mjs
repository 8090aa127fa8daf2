// Generates programs, loads each with the real Node or Python, and sets that beside the findings.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { javaScriptFiles } from './javascript.mjs';
import { planProgram, randomFrom } from './plan.mjs';
import { pythonFiles } from './python.mjs';

export const SYSTEMS = ['es', 'commonjs', 'python'];

// Each runner prints one word for each folder that it is given: `throws`, `unset` where the load
// ends but has left a name undefined, or `loads`.
const NODE_RUNNER = `
import { pathToFileURL } from 'node:url';
globalThis.use = (value) => { if (value === undefined) throw new Error('unset'); return value; };
for (const folder of process.argv.slice(1)) {
  const waiting = [];
  globalThis.later = (run) => waiting.push(run);
  let outcome = 'throws';
  try {
    await import(pathToFileURL(folder + '/main.js'));
    outcome = 'unset';
    for (const run of waiting) run();
    outcome = 'loads';
  } catch (error) {
    if (error instanceof SyntaxError) throw error;
  }
  console.log(outcome);
}`;

const PYTHON_RUNNER = `
import importlib, sys
for folder in sys.argv[1:]:
    sys.path.insert(0, folder)
    try:
        importlib.import_module(folder + ".main")
        print("loads")
    except (ImportError, AttributeError, NameError):
        print("throws")
    sys.path.pop(0)`;

/**
 * Writes one program for each seed into `root`, and gives their folders with what they really do.
 */
export function writePrograms(root, system, seeds) {
  const folders = seeds.map((seed) => {
    const folder = `${system}${seed}`;
    const random = randomFrom(seed);
    const plan = planProgram(random);
    const files =
      system === 'python'
        ? pythonFiles(plan, folder, random)
        : javaScriptFiles(plan, folder, system === 'es', random);
    for (const [name, lines] of Object.entries(files)) {
      const path = join(root, folder, name);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, `${lines.join('\n')}\n`);
    }
    return folder;
  });
  const [program, ...args] =
    system === 'python'
      ? ['python3', '-B', '-c', PYTHON_RUNNER]
      : [process.execPath, '--no-warnings', '--input-type=module', '-e', NODE_RUNNER];
  const { status, stdout, stderr, error } = spawnSync(program, [...args, ...folders], {
    cwd: root,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? stderr}`);
  const outcomes = stdout.trim().split('\n');
  return folders.map((folder, at) => ({ folder, outcome: outcomes[at] }));
}

/** A finding that says "throws" is true only if the load throws. */
export function compare(programs, findings) {
  const crashes = findings.filter(
    ({ rule, severity }) => rule === 'load-crash' && severity === 'error',
  );
  const tally = { real: 0, missed: [], falselyClaimed: [] };
  for (const { folder, outcome } of programs) {
    const claims = crashes.filter(({ evidence }) => evidence[0].path.startsWith(`${folder}/`));
    const claimsThrow = claims.some(({ message }) => message.includes(' throws: '));
    if (outcome === 'throws') tally.real += 1;
    if (outcome === 'throws' && claims.length === 0) tally.missed.push(folder);
    if (outcome === 'loads' ? claims.length > 0 : outcome === 'unset' && claimsThrow)
      tally.falselyClaimed.push(folder);
  }
  return tally;
}
