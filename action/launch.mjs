// GitHub gives a JavaScript action no install step, and nothing built is kept in git. So this installs the locked
// dependencies beside the source, and Node then runs the TypeScript as it is.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const readJson = (path) => (existsSync(join(root, path)) ? JSON.parse(readFileSync(join(root, path), 'utf8')) : {});

/** npm writes its own record last, so an install that was cut short does not pass. */
function isInstalled() {
  const installed = readJson('node_modules/.package-lock.json').packages ?? {};
  const needed = Object.entries(readJson('package-lock.json').packages).filter(
    ([path, { dev, optional, devOptional }]) => path.includes('node_modules/') && !dev && !optional && !devOptional,
  );
  return needed.every(([path, { version }]) => installed[path]?.version === version);
}

function install() {
  const bin = dirname(process.execPath);
  const ownNpm = ['../lib/node_modules', 'node_modules']
    .map((folder) => join(bin, folder, 'npm/bin/npm-cli.js'))
    .find(existsSync);
  const flags = [
    'ci',
    '--omit=dev',
    '--include=optional',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--prefer-offline',
  ];
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('INPUT_')));
  // The caller's Node may be older than our dependencies allow.
  const options = { cwd: root, env: { ...env, PATH: bin + delimiter + process.env.PATH }, encoding: 'utf8' };
  return ownNpm
    ? spawnSync(process.execPath, [ownNpm, ...flags], options)
    : spawnSync('npm', flags, { ...options, shell: process.platform === 'win32' });
}

const failure = isInstalled() ? undefined : [install()].find(({ status }) => status !== 0);
if (failure) {
  const reason = (failure.error?.message ?? failure.stderr)
    .trim()
    .slice(0, 2000)
    .replace(/[%\r\n]/g, encodeURIComponent);
  console.log(
    `::error title=Toolkit could not run::Its dependencies could not be installed. The runner needs npm and a registry.%0A${reason}`,
  );
  process.exitCode = 2;
} else {
  const { main } = await import('../src/action/main.ts');
  process.exitCode = await main();
}
