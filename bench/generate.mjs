// Generated repositories for the scale benchmark. The same size always gives the same repository.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';

const FILES_PER_FOLDER = 25;
const FILES_PER_PACKAGE = 500;
export const NEWEST_COMMIT = Date.UTC(2024, 0, 1) / 1000;
const SECONDS_BETWEEN_COMMITS = 600;

function pick(seed, below) {
  let mixed = Math.imul(seed ^ (seed >>> 16), 0x45d9f3b);
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x45d9f3b);
  return ((mixed ^ (mixed >>> 16)) >>> 0) % below;
}

const packageOf = (file) => Math.floor(file / FILES_PER_PACKAGE);
const folderOf = (file) => `feature-${Math.floor(file / FILES_PER_FOLDER)}`;
const isTest = (file) => file % 5 === 4;

export function pathOf(file) {
  return `packages/p${packageOf(file)}/src/${folderOf(file)}/part-${file}${isTest(file) ? '.test' : ''}.ts`;
}

export function importOf(from, to) {
  const place = packageOf(from) === packageOf(to) ? '..' : `@big/p${packageOf(to)}`;
  return `import { compute${to} } from '${place}/${folderOf(to)}/part-${to}';\n`;
}

/**
 * About 3 kB, with five imports of earlier files and two of packages. One file in a thousand closes
 * a cycle.
 */
function sourceOf(file, version) {
  const targets = new Set();
  for (const [at, reach] of [1, 20, 20, 400, file].entries()) {
    const target = file - 1 - pick(file * 8 + at, Math.max(1, reach));
    if (target >= 0) targets.add(isTest(target) ? target - 1 : target);
  }
  if (file % 1000 === 500) targets.add(file + 1);
  const methods = Array.from(
    { length: 7 },
    (_, at) => `
  /** Adds up the items of step ${at} that pass the filter. */
  step${at}(items: Item${file}[], limit = ${pick(file + at, 900)}): number {
    let total = 0;
    for (const item of items.filter(({ weight }) => weight < limit)) {
      if (item.label.startsWith('x${at}') && total > ${version}) continue;
      total += this.#seen.has(item.label) ? item.weight : compute${file}(item.weight);
    }
    return total;
  }
`,
  );
  return `import { join } from 'node:path';
import type { Observable } from 'rxjs';
${[...targets].map((target) => importOf(file, target)).join('')}
export interface Item${file} {
  label: string;
  weight: number;
  changes?: Observable<number>;
}

export function compute${file}(value: number): number {
  return join('a', String(value)).length${[...targets].map((target) => ` + compute${target}(value)`).join('')};
}

export class Service${file} {
  readonly #seen = new Set<string>();
${methods.join('')}}
`;
}

function* fastImportStream(files, commits) {
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const put = (path, text) => `M 100644 inline ${path}\n${data(text)}`;
  const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
  for (let commit = 0; commit < commits; commit++) {
    const author = `dev${pick(commit, 40)}`;
    const time = NEWEST_COMMIT - (commits - 1 - commit) * SECONDS_BETWEEN_COMMITS;
    yield `commit refs/heads/main\ncommitter ${author} <${author}@example.test> ${time} +0000\n`;
    yield data(`${commit % 4 ? 'feat' : 'fix'}: change ${commit}`);
    if (commit > 0) {
      const first = pick(commit, files - 3);
      for (let file = first; file <= first + (commit % 3); file++)
        yield put(pathOf(file), sourceOf(file, commit));
      continue;
    }
    yield put('package.json', json({ name: 'big', private: true, workspaces: ['packages/*'] }));
    for (let file = 0; file < files; file++) {
      if (file % FILES_PER_PACKAGE === 0) {
        const name = `p${packageOf(file)}`;
        yield put(
          `packages/${name}/package.json`,
          json({
            name: `@big/${name}`,
            exports: { './*': './src/*.ts' },
            dependencies: { rxjs: '^7.0.0' },
          }),
        );
        yield put(
          `packages/${name}/tsconfig.json`,
          json({ compilerOptions: { strict: true }, include: ['src'] }),
        );
      }
      yield put(pathOf(file), sourceOf(file, 0));
    }
  }
}

/**
 * A workspace of packages with 500 files each. Commits are ten minutes apart and edit up to three
 * files.
 */
export async function generate(dir, files, commits) {
  execFileSync('git', ['init', '--quiet', '--initial-branch=main'], { cwd: dir });
  const importer = spawn('git', ['fast-import', '--quiet', '--depth=10'], {
    cwd: dir,
    stdio: ['pipe', 'inherit', 'inherit'],
  });
  for (const part of fastImportStream(files, commits))
    if (!importer.stdin.write(part)) await once(importer.stdin, 'drain');
  importer.stdin.end();
  const [status] = await once(importer, 'close');
  if (status !== 0) throw new Error(`git fast-import exited with ${status}`);
  execFileSync('git', ['reset', '--quiet', '--hard'], { cwd: dir });
}
