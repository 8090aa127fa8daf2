const DIRECTIVE = /^\s*#\s*(if|elif|else|endif)\b/;

/**
 * The text as the compiler sees it when every `#if` holds, or when none does. Lines stay in place.
 * The grammar reads a directive only between whole statements and members.
 */
export function withBranch(text: string, kept: 'if' | 'else'): string {
  const open: string[] = [];
  return text
    .split('\n')
    .map((line) => {
      const word = DIRECTIVE.exec(line)?.[1];
      if (word === undefined) return open.every((branch) => branch === kept) ? line : '';
      if (word !== 'if') open.pop();
      if (word !== 'endif') open.push(word);
      return '';
    })
    .join('\n');
}
