import { nameOf } from '../../base/paths.ts';

const SEPARATORS = ['&', '|', ';', '\n'];

/** The commands of a shell script, each as its words. Nothing is expanded. */
export function commandsIn(script: string): string[][] {
  let words: string[] = [];
  const commands = [words];
  let word = '';
  let quote: string | undefined;
  for (const sign of `${script} `) {
    if (sign === quote) quote = undefined;
    else if (quote) word += sign;
    else if (sign === '"' || sign === "'") quote = sign;
    else if (sign !== ' ' && sign !== '\t' && !SEPARATORS.includes(sign)) word += sign;
    else {
      if (word !== '') words.push(word);
      word = '';
      if (!SEPARATORS.includes(sign)) continue;
      words = [];
      commands.push(words);
    }
  }
  return commands.filter(({ length }) => length > 0);
}

/** The words after a program, wherever it stands: behind `cross-env`, `nyc` or `node`, say. */
export function argumentsOf(command: string, words: string[]): string[] | undefined {
  const [program, required] = command.split(' ');
  const at = words.findIndex(
    (word, index) =>
      nameOf(word).replace(/^_|\.[cm]?js$/g, '') === program &&
      (!word.includes('/') || word.includes('node_modules/')) &&
      !['run', 'install', 'add'].includes(words[index - 1] ?? ''),
  );
  if (at === -1) return undefined;
  const args = words.slice(at + 1);
  if (required !== undefined && !args.includes(required)) return undefined;
  return args.filter((word) => word !== required);
}

/** The values of an option, given as `--name value` or `--name=value`. */
export function optionValues(args: string[], ...names: string[]): string[] {
  return args.flatMap((word, index) => {
    if (names.includes(word)) return args.slice(index + 1, index + 2);
    const name = names.find((one) => word.startsWith(`${one}=`));
    return name === undefined ? [] : word.slice(name.length + 1);
  });
}

/** The words that are no option, nor the value of one among `valued`, nor a redirection. */
export function positionals(args: string[], valued: string[]): string[] {
  const end = args.findIndex((word) => /^\d?[<>]/.test(word));
  return args
    .slice(0, end === -1 ? undefined : end)
    .filter((word, index) => !word.startsWith('-') && !valued.includes(args[index - 1] ?? ''));
}
