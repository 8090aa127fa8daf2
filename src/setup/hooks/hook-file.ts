import { lstatSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ToolkitError } from '../../base/errors.ts';
import { hasBlock, withBlock, withoutBlock } from '../files/shell.ts';
import { exists, readBytes, type Step, write } from '../plan.ts';

export const SCRIPT_NAME = 'toolkit.sh';
export const ALWAYS_INSTALLED = [
  'pre-commit',
  'post-commit',
  'post-merge',
  'post-checkout',
  'post-rewrite',
];
export const ALL_HOOKS = [...ALWAYS_INSTALLED, 'pre-push'];

const MOVED_SUFFIX = '.before-toolkit';
const SHELL_SHEBANG = /^#!\s*(?:\S*\/)?(?:env\s+(?:-S\s+)?)?(?:ba|da|k|z|a)?sh\b/;
const READS_OWN_NAME =
  /basename\W{0,12}(\$\{?0|sys\.argv|process\.argv|\$PROGRAM_NAME|__file__)|\$\{0##/i;

/**
 * What is left of a file that we made, once our block is out. By this, uninstalling knows to delete
 * it.
 */
const CREATED = '#!/bin/sh\n# Lines of your own may follow.\n';
const CALLS_MOVED = `#!/bin/sh\n[ ! -x "$0${MOVED_SUFFIX}" ] || exec "$0${MOVED_SUFFIX}" "$@"\n`;

function handOver(name: string): string[] {
  const script = `"\${0%/*}/${SCRIPT_NAME}"`;
  return [
    `# Runs the rest of this file, and then \`toolkit hooks run ${name}\`.`,
    `[ "\${TOOLKIT_HOOK-}" = "$0" ] || [ ! -f ${script} ] || exec sh ${script} ${name} "$0" "$@"`,
  ];
}

/**
 * A shell script gets our block. Anything else is moved aside, and called from a script in its
 * place.
 */
export function installHook(folder: string, name: string, runByHusky: boolean): Step[] {
  const file = join(folder, name);
  const withOurs = (text: string): Buffer => Buffer.from(withBlock(text, handOver(name)), 'latin1');
  if (!exists(file)) return write(file, withOurs(CREATED), 0o755);
  const text = readBytes(file);
  if (
    text !== null &&
    (hasBlock(text) || runByHusky || (isShellScript(text) && isExecutable(file)))
  )
    return write(file, withOurs(text));

  const original = statSync(file, { throwIfNoEntry: false })?.isFile()
    ? readFileSync(file, 'latin1')
    : '';
  const problem = exists(file + MOVED_SUFFIX)
    ? `${name}${MOVED_SUFFIX} is in the way`
    : READS_OWN_NAME.test(original) && 'it acts on its own file name';
  if (problem) {
    throw new ToolkitError(
      `The hook ${file} can be neither edited nor moved aside: ${problem}.`,
      `No hook was installed. Have that hook run \`npx --no toolkit hooks run ${name}\`, and likewise the others.`,
    );
  }
  return [
    { action: 'move', file, to: file + MOVED_SUFFIX },
    { action: 'create', file, content: withOurs(CALLS_MOVED), mode: 0o755 },
  ];
}

export function uninstallHook(folder: string, name: string): Step[] {
  const file = join(folder, name);
  const text = readBytes(file);
  if (text === null || !hasBlock(text)) return [];
  const rest = withoutBlock(text);
  if (rest === CALLS_MOVED && exists(file + MOVED_SUFFIX))
    return [{ action: 'move', file: file + MOVED_SUFFIX, to: file }];
  return rest === CREATED || rest === CALLS_MOVED
    ? [{ action: 'remove', file }]
    : write(file, Buffer.from(rest, 'latin1'));
}

export function isInstalledIn(folder: string, name: string): boolean {
  return hasBlock(readBytes(join(folder, name))) && exists(join(folder, SCRIPT_NAME));
}

/** Git gives a text file with no `#!` line to the shell. */
function isShellScript(text: string): boolean {
  return text.startsWith('#!') ? SHELL_SHEBANG.test(text) : !text.includes('\0');
}

export function isExecutable(file: string): boolean {
  return process.platform === 'win32' || (lstatSync(file).mode & 0o100) !== 0;
}
