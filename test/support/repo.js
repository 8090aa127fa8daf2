import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { vi } from 'vitest';
import * as library from '../../src/library.ts';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));
export const bin = join(projectRoot, 'dist/toolkit.cjs');

const commands = { ...library };
export const LOCAL_INDEX = '.toolkit/local/index.json';
const START = Date.UTC(2021, 2, 1);
const MINUTES_PER_DAY = 24 * 60;

export function scratchFolder() {
  return fs.mkdtempSync(join(process.env.TOOLKIT_TEST_SCRATCH, 'dir-'));
}

/** A real repository with a fixed identity and clock. */
export class Repo {
  constructor(dir, minutes = 0) {
    this.dir = dir;
    this.minutes = minutes;
    this.env = {};
  }

  static create(files, ...initFlags) {
    const repo = new Repo(scratchFolder());
    repo.git('init', '-b', 'main', ...initFlags);
    return files ? repo.commit(files) : repo;
  }

  static fromFixture(name) {
    const repo = Repo.create();
    fs.cpSync(join(projectRoot, 'fixtures', name), repo.dir, { recursive: true });
    return repo.commit();
  }

  clone(...flags) {
    this.git('config', 'uploadpack.allowFilter', 'true');
    const copy = new Repo(scratchFolder(), this.minutes);
    copy.git('clone', ...flags, `file://${this.dir}`, '.');
    return copy;
  }

  worktree(...flags) {
    const linked = new Repo(join(scratchFolder(), 'linked'), this.minutes);
    this.git('worktree', 'add', linked.dir, ...flags);
    return linked;
  }

  environment() {
    // Nothing here uses the network, and extra certificates slow every start of Node.
    return { ...process.env, NODE_EXTRA_CA_CERTS: undefined, ...this.env };
  }

  path(name) {
    return join(this.dir, name);
  }

  /**
   * Null deletes a file, `{ link }` makes a symbolic link, and any other plain object is written as
   * JSON.
   */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const file = this.path(name);
      fs.mkdirSync(dirname(file), { recursive: true });
      if (content === null) fs.rmSync(file, { recursive: true });
      else if (typeof content === 'string' || Buffer.isBuffer(content))
        fs.writeFileSync(file, content);
      else if (content.link) fs.symlinkSync(content.link, file);
      else fs.writeFileSync(file, JSON.stringify(content, null, 2));
    }
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  has(name) {
    return fs.existsSync(this.path(name));
  }

  edit(name, change) {
    return this.write({ [name]: change(this.read(name)) });
  }

  commit(files = {}, { message = 'work', ...who } = {}) {
    this.write(files).git('add', '-A');
    this.gitAs(who, 'commit', '--allow-empty', '-m', message);
    return this;
  }

  branch(name, ...from) {
    this.git('checkout', '-b', name, ...from);
    return this;
  }

  checkout(name) {
    this.git('checkout', name);
    return this;
  }

  wait(days) {
    this.minutes += days * MINUTES_PER_DAY;
    return this;
  }

  id(revision = 'HEAD') {
    return this.git('rev-parse', revision);
  }

  git(...args) {
    return this.gitAs({}, ...args);
  }

  gitAs(who, ...args) {
    const { status, stdout, stderr } = this.tryGit(args, who);
    if (status !== 0) throw new Error(`git ${args.join(' ')}: ${stderr}${stdout}`);
    return stdout.trim();
  }

  tryGit(args, { name = 'dev', email = `${name}@example.test`, date, input } = {}) {
    const when = date ?? new Date(START + this.minutes * 60_000).toISOString();
    if (/^(commit|merge|rebase|revert|cherry-pick)$/.test(args[0])) this.minutes += 1;
    const env = this.environment();
    for (const role of ['AUTHOR', 'COMMITTER']) {
      Object.assign(env, {
        [`GIT_${role}_NAME`]: name,
        [`GIT_${role}_EMAIL`]: email,
        [`GIT_${role}_DATE`]: when,
      });
    }
    return spawnSync('git', args, {
      cwd: this.dir,
      env,
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
  }

  /** Runs the built command. */
  cli(...args) {
    const env = this.environment();
    return spawnSync(process.execPath, [bin, ...args], {
      cwd: this.dir,
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
  }

  /** Runs a shell command at the root. */
  trySh(command) {
    return spawnSync('sh', ['-c', command], {
      cwd: this.dir,
      env: this.environment(),
      encoding: 'utf8',
    });
  }

  /**
   * As `trySh`, for what has to succeed. It may use a registry, and so keeps the machine's
   * certificates.
   */
  sh(command) {
    const env = { ...process.env, ...this.env };
    const { status, stdout, stderr } = spawnSync('sh', ['-c', command], {
      cwd: this.dir,
      env,
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(`${command}: ${stderr}${stdout}`);
    return stdout + stderr;
  }

  /** Waits for the hooks' background work, and gives the commit that it indexed. */
  async settled() {
    const indexed = () => this.has(LOCAL_INDEX) && JSON.parse(this.read(LOCAL_INDEX)).commit;
    await vi.waitUntil(() => indexed() === this.id() && !this.has('.toolkit/local/index.lock'), {
      timeout: 30_000,
      interval: 50,
    });
    return indexed();
  }

  /** Calls the library from source. */
  run(command, options = {}) {
    return commands[command]({ cwd: this.dir, ...options });
  }

  /** Writes the index and commits it with whatever else is pending. */
  async commitIndex(files = {}) {
    await this.write(files).run('writeIndex');
    return this.commit();
  }

  /** `a.ts:1 load b.ts` for every edge. */
  async edges(options) {
    return (await this.run('graph', options)).edges.map(
      ({ from, line, kind, to }) => `${from}:${line} ${kind} ${to}`,
    );
  }

  async cycles(options) {
    return (await this.run('cycles', options)).cycles.map(({ files }) => files);
  }

  /** `error cycle` for every finding but the notice that there is no index. */
  async verdicts(options) {
    const { findings } = await this.run('check', options);
    return findings
      .filter(({ rule }) => rule !== 'no-index')
      .map(({ severity, rule }) => `${severity} ${rule}`);
  }

  async churn(options) {
    const { hotspots } = await this.run('hotspots', { limit: 10_000, ...options });
    return Object.fromEntries(hotspots.map(({ path, commits }) => [path, commits]));
  }
}

/**
 * What a clone of this project would hold, with uncommitted work: nothing installed and nothing
 * built.
 */
export function sourceRepository() {
  const copy = Repo.create();
  const paths = new Repo(projectRoot)
    .git('ls-files', '-z', '--cached', '--others', '--exclude-standard')
    .split('\0');
  for (const path of paths.filter((name) => name && fs.existsSync(join(projectRoot, name))))
    fs.cpSync(join(projectRoot, path), copy.path(path));
  return copy.commit();
}
