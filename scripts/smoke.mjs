// Takes the built package along the README's path, with nothing but Node, npm and git: npm run
// smoke The test suite leans on Linux, so this is what runs on Windows and macOS.
import { equal, match } from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const project = fileURLToPath(new URL('..', import.meta.url));
// The space is there to find missing quotes.
const scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'toolkit smoke-')));
const identity = { NAME: 'dev', EMAIL: 'dev@example.test' };
const env = { ...process.env, NO_COLOR: '1' };
for (const role of ['AUTHOR', 'COMMITTER']) {
  for (const [field, value] of Object.entries(identity)) env[`GIT_${role}_${field}`] = value;
}

/** Through a shell, since npm is a script on Windows. */
function run(cwd, command, expectedStatus = 0) {
  console.log(`> ${command}`);
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    env,
    shell: true,
    encoding: 'utf8',
  });
  equal(status, expectedStatus, stdout + stderr);
  return stdout.trim();
}

function commit(repository, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(repository, path)), { recursive: true });
    writeFileSync(join(repository, path), text);
  }
  run(repository, 'git add --all');
  run(repository, 'git commit --quiet --message work');
}

run(project, `npm pack --ignore-scripts --pack-destination "${scratch}"`);
const tarball = join(scratch, readdirSync(scratch)[0]);

const origin = join(scratch, 'origin');
run(scratch, 'git init --initial-branch main origin');
commit(origin, {
  '.gitignore': 'node_modules\n',
  'package.json': '{ "name": "shop", "private": true }\n',
  'src/cart.js': "import { tax } from './tax.js';\nexport const cart = () => tax;\n",
  'src/tax.js': 'export const tax = 1;\n',
  'tools/report.py': 'import json\n',
});
run(origin, `npm install --save-dev "${tarball}"`);
run(origin, 'npx --no toolkit init');
commit(origin, {});
rmSync(tarball);

// Git for Windows converts line ends by default.
const clone = join(scratch, 'clone');
run(scratch, 'git clone --config core.autocrlf=true origin clone');
match(run(clone, 'sh .toolkit/run check'), /Passed: the index is fresh/);
run(clone, 'npm ci');
run(clone, 'git switch --create topic');
commit(clone, { 'src/tax.js': "import { cart } from './cart.js';\nexport const tax = cart();\n" });
equal(run(clone, 'git status --porcelain'), '');
const { index, findings } = JSON.parse(run(clone, 'npx --no toolkit check --ref HEAD --json', 1));
equal(index, 'fresh');
equal(findings.map(({ rule }) => rule).join(), 'load-crash,cycle');

try {
  rmSync(scratch, { recursive: true });
} catch {
  // A hook may still be refreshing the local index, and a folder that is left is no failure.
}
console.log('The smoke test passed.');
