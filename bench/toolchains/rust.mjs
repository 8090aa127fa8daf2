// From each file to its modules, and to the files of the items that its paths name, as rustc
// resolves them. The crate must have no dependencies.
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { join, normalize } from 'node:path';
import { createInterface } from 'node:readline';

const SPAN = /^(span|inner_span): (\S+\.rs):(\d+):(\d+): \d+:\d+ \(#(\d+)\)/;
const OWN_ITEM = /^DefId\(0:\d+ ~ \w+\[\w+\]([^)]*)\)/;

/** Reads rustc's dump of its tree, in which each path has its span and then what it resolves to. */
async function readTree(lines) {
  const moduleFiles = new Map();
  const mentions = [];
  let owner = '';
  let path;
  for await (const line of lines) {
    const text = line.trim();
    const depth = line.length - text.length;
    const span = SPAN.exec(text);
    const item = OWN_ITEM.exec(text);
    if (text.endsWith('Path {')) path = { depth };
    else if (path && text.startsWith('segments:')) path = undefined;
    else if (item && depth === 0) owner = item[1];
    else if (span?.[1] === 'inner_span' && !moduleFiles.has(owner))
      moduleFiles.set(owner, normalize(span[2]));
    // What a macro's body names belongs to no file that calls it.
    else if (span && path && span[5] === '0') path.from = normalize(span[2]);
    else if (item && path?.from) mentions.push([path.from, item[1]]);
  }
  return { moduleFiles, mentions };
}

export async function oracle(checkout, [root = 'src/lib.rs', ...flags]) {
  const rustc = spawn(
    'rustc',
    ['--crate-type=lib', '--cap-lints=allow', '-Zunpretty=hir-tree', ...flags, root],
    {
      cwd: checkout,
      // The dump is an unstable option.
      env: { ...process.env, RUSTC_BOOTSTRAP: '1' },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  const { moduleFiles, mentions } = await readTree(createInterface({ input: rustc.stdout }));
  moduleFiles.set('', normalize(root));
  const parentOf = (item) => item.slice(0, Math.max(0, item.lastIndexOf('::')));
  const fileOf = (item) => moduleFiles.get(item) ?? fileOf(parentOf(item));
  const pairs = [
    ...[...moduleFiles].map(([module, file]) => [fileOf(parentOf(module)), file]),
    ...mentions.map(([from, item]) => [from, fileOf(item)]),
  ];
  return {
    files: new Set([...moduleFiles.values()].filter((file) => fs.existsSync(join(checkout, file)))),
    pairs,
  };
}
