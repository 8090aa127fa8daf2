// From each file to the files of the packages that it imports. `go list` says where a package is
// and which files it has, and Go's own parser says what each file imports.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

const OFFLINE = {
  ...process.env,
  GOPROXY: 'off',
  GOFLAGS: '',
  GOWORK: 'off',
  GOTOOLCHAIN: 'local',
};
const LISTING =
  '{{.ImportPath}}|{{.Dir}}|{{join .GoFiles ","}},{{join .CgoFiles ","}}|{{join .TestGoFiles ","}},{{join .XTestGoFiles ","}}';

export function oracle(checkout) {
  const scratch = fs.mkdtempSync(join(tmpdir(), 'go-oracle-'));
  const go = (cwd, args, input) =>
    execFileSync('go', args, { cwd, input, env: OFFLINE, encoding: 'utf8', maxBuffer: 2 ** 30 })
      .trim()
      .split('\n');
  // Without its requirements the module needs no network, and no newer Go.
  const modfile = join(scratch, 'go.mod');
  fs.writeFileSync(
    modfile,
    `${fs.readFileSync(join(checkout, 'go.mod'), 'utf8').match(/^module .*/m)[0]}\ngo 1.19\n`,
  );

  const packages = new Map();
  const files = new Set();
  for (const line of go(checkout, ['list', '-e', `-modfile=${modfile}`, '-f', LISTING, './...'])) {
    const [name, folder, ...lists] = line.split('|');
    const [sources, tests] = lists.map((list) =>
      list
        .split(',')
        .filter(Boolean)
        .map((file) => relative(checkout, join(folder, file))),
    );
    packages.set(name, sources);
    for (const file of [...sources, ...tests]) files.add(file);
  }
  const program = fileURLToPath(new URL('imports.go', import.meta.url));
  const pairs = go(scratch, ['run', program, checkout], [...files].join('\n')).flatMap((line) => {
    const [from, name] = line.split('\t');
    return (packages.get(name) ?? []).map((to) => [from, to]);
  });
  fs.rmSync(scratch, { recursive: true });
  return { files, pairs };
}
