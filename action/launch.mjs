// GitHub gives a JavaScript action no install step, and nothing built is kept in git. So this
// installs the locked dependencies beside a copy of the source, and runs `toolkit ci` from the
// TypeScript as it is.
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

const NEEDED_TO_RUN = [
  'package.json',
  'package-lock.json',
  'action/package.json',
  'src',
  'templates',
];
const INPUTS = [
  'token',
  'working-directory',
  'fail-on',
  'comment',
  'inline-comments',
  'sarif',
  'recording',
  'history-depth',
  'commit-index',
];

const source = fileURLToPath(new URL('..', import.meta.url));
const readJson = (path) =>
  existsSync(join(source, path)) ? JSON.parse(readFileSync(join(source, path), 'utf8')) : {};

/** npm writes its own record last, so an install that was cut short does not pass. */
function isInstalled() {
  const installed = readJson('node_modules/.package-lock.json').packages ?? {};
  const needed = Object.entries(readJson('package-lock.json').packages).filter(
    ([path, { dev, optional, devOptional }]) =>
      path.includes('node_modules/') && !dev && !optional && !devOptional,
  );
  return needed.every(([path, { version }]) => installed[path]?.version === version);
}

/**
 * In a container job we are root, and the runner could not delete what we left in its own folders.
 */
function copyOfSource() {
  const copy = realpathSync(mkdtempSync(join(tmpdir(), 'toolkit-action-')));
  process.on('exit', () => {
    try {
      rmSync(copy, { recursive: true });
    } catch {
      // Windows keeps a library that is loaded, and that is no reason to fail the job.
    }
  });
  for (const path of NEEDED_TO_RUN)
    cpSync(join(source, path), join(copy, path), { recursive: true });
  return copy;
}

/** Gives why it failed, if it did. */
function install(root) {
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
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith('INPUT_')),
  );
  // The caller's Node may be older than our dependencies allow.
  const options = {
    cwd: root,
    env: { ...env, PATH: bin + delimiter + process.env.PATH },
    encoding: 'utf8',
  };
  const { status, error, stderr } = ownNpm
    ? spawnSync(process.execPath, [ownNpm, ...flags], options)
    : spawnSync('npm', flags, { ...options, shell: process.platform === 'win32' });
  return status === 0 ? undefined : (error?.message ?? stderr);
}

function inputsAsFlags() {
  return INPUTS.flatMap((name) => {
    const value = process.env[`INPUT_${name.toUpperCase()}`]?.trim();
    return value ? [`--${name}=${value}`] : [];
  });
}

const root = isInstalled() ? source : copyOfSource();
const failure = root === source ? undefined : install(root);
if (failure === undefined) {
  // An empty input means no token, whatever the job's environment holds.
  delete process.env.GITHUB_TOKEN;
  const { main } = await import(pathToFileURL(join(root, 'src/main.ts')));
  process.exitCode = await main(['ci', ...inputsAsFlags()]);
} else {
  const reason = failure
    .trim()
    .slice(0, 2000)
    .replace(/[%\r\n]/g, encodeURIComponent);
  console.log(
    `::error title=Toolkit could not run::Its dependencies could not be installed. The runner needs npm and a registry.%0A${reason}`,
  );
  process.exitCode = 2;
}
