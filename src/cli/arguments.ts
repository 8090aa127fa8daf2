import { parseArgs } from 'node:util';
import { ToolkitError } from '../base/errors.ts';
import { nearest } from '../base/suggest.ts';
import type { Command } from './command.ts';
import { COMMANDS } from './commands.ts';
import { COMMON_FLAGS, type Flags, type Input } from './flags.ts';

export type Request =
  | { kind: 'version' }
  | { kind: 'help'; name?: string }
  | { kind: 'run'; name: string; command: Command; format: string; input: Input };

export function formatsOf({ formats }: Command): string[] {
  return [...new Set(['text', 'json', ...Object.keys(formats)])];
}

export function flagsOf(command: Command): Flags {
  return {
    ...command.flags,
    format: { value: 'NAME', help: formatsOf(command).join(', ') },
    ...COMMON_FLAGS,
  };
}

export function readArguments(args: string[]): Request {
  const [first, second] = tokenize(args, {
    ...Object.assign({}, ...Object.values(COMMANDS).map(flagsOf)),
  }).filter((token) => token.kind === 'positional');
  if (!first) {
    if (args.includes('--version') || args.includes('-v')) return { kind: 'version' };
    readInput(args, COMMON_FLAGS, 'toolkit');
    return { kind: 'help' };
  }
  if (first.value === 'help')
    return second ? { kind: 'help', name: knownCommand(second.value) } : { kind: 'help' };
  const name = knownCommand(first.value);
  const command = COMMANDS[name] as Command;
  const input = readInput(args.toSpliced(first.index, 1), flagsOf(command), `toolkit ${name}`);
  if (input.has('help')) return { kind: 'help', name };
  if (!command.operands && input.operands.length > 0) {
    throw new ToolkitError(
      `\`toolkit ${name}\` takes no "${input.operands[0]}".`,
      `See \`toolkit ${name} --help\`.`,
    );
  }
  const format = input.has('json') ? 'json' : (input.text('format') ?? 'text');
  if (!formatsOf(command).includes(format)) {
    throw new ToolkitError(
      `\`toolkit ${name}\` has no format "${format}".`,
      `Choose from ${formatsOf(command).join(', ')}.`,
    );
  }
  if (format !== (input.text('format') ?? format))
    throw new ToolkitError('--json and --format name two formats.', 'Give one of them.');
  return { kind: 'run', name, command, format, input };
}

function knownCommand(name: string): string {
  if (Object.hasOwn(COMMANDS, name)) return name;
  throw new ToolkitError(
    `There is no command "${name}".`,
    `The nearest is \`toolkit ${nearest(name, Object.keys(COMMANDS))}\`; \`toolkit --help\` lists them all.`,
  );
}

type Token = NonNullable<ReturnType<typeof parseArgs>['tokens']>[number];

function tokenize(args: string[], flags: Flags): Token[] {
  const options = Object.fromEntries(
    Object.entries(flags).map(([name, { value, short }]) => [
      name,
      { type: value ? ('string' as const) : ('boolean' as const), ...(short && { short }) },
    ]),
  );
  return parseArgs({ args, options, strict: false, allowPositionals: true, tokens: true }).tokens;
}

function readInput(args: string[], flags: Flags, usage: string): Input {
  const values = new Map<string, string | undefined>();
  const operands: string[] = [];
  const help = `\`${usage} --help\``;
  for (const token of tokenize(args, flags)) {
    if (token.kind === 'positional') operands.push(token.value);
    if (token.kind !== 'option') continue;
    const flag = Object.hasOwn(flags, token.name) ? flags[token.name] : undefined;
    if (!flag) {
      throw new ToolkitError(
        `\`${usage}\` has no option ${token.rawName}.`,
        `The nearest is --${nearest(token.name, Object.keys(flags))}; ${help} lists them all.`,
      );
    }
    if (flag.value && (!token.value || (!token.inlineValue && token.value.startsWith('--')))) {
      throw new ToolkitError(
        `${token.rawName} needs a value.`,
        `Write it as ${token.rawName} ${flag.value}; see ${help}.`,
      );
    }
    if (!flag.value && token.value !== undefined)
      throw new ToolkitError(`${token.rawName} takes no value.`, `Write it alone; see ${help}.`);
    if (flag.value === 'N' && !/^0*[1-9]\d{0,8}$/.test(token.value ?? '')) {
      throw new ToolkitError(
        `${token.rawName} must be a whole number above 0, not "${token.value}".`,
        `Write it as ${token.rawName} 20.`,
      );
    }
    values.set(token.name, token.value);
  }
  return {
    operands,
    has: (flag) => values.has(flag),
    text: (flag) => values.get(flag),
    number: (flag) => (values.has(flag) ? Number(values.get(flag)) : undefined),
  };
}
