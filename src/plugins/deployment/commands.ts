// The files that say by which command a program is started or built.

export interface NamedCommand {
  name: string;
  command: string;
  line: number;
}

export function readProcfile(text: string): NamedCommand[] {
  return text.split(/\r?\n/).flatMap((content, at) => {
    const [, name, command = ''] = /^([\w-]+):\s*(.+)/.exec(content) ?? [];
    return name ? { name, command, line: at + 1 } : [];
  });
}

/**
 * What the image runs, by its last such instructions. Undefined for an image that is only built
 * upon.
 */
export function readDockerfile(text: string): Omit<NamedCommand, 'name'> | undefined {
  const parts = new Map<string, { command: string; line: number }>();
  const lines = text.split(/\r?\n/);
  for (let at = 0; at < lines.length; at++) {
    const line = at + 1;
    let instruction = lines[at] ?? '';
    while (instruction.endsWith('\\') && at + 1 < lines.length)
      instruction = `${instruction.slice(0, -1)} ${lines[++at]}`;
    const [, word = '', rest = ''] = /^\s*(\w+)\s+(.*)/.exec(instruction) ?? [];
    if (/^(ENTRYPOINT|CMD)$/i.test(word))
      parts.set(word.toUpperCase(), { command: rest.replace(/[[\]",]/g, ' '), line });
  }
  const found = ['ENTRYPOINT', 'CMD'].flatMap((word) => parts.get(word) ?? []);
  const line = found.at(-1)?.line;
  return line ? { command: found.map(({ command }) => command).join(' '), line } : undefined;
}

/** Each target with the lines of its recipe. */
export function readMakefile(text: string): NamedCommand[] {
  const targets: NamedCommand[] = [];
  for (const [at, content] of text.split(/\r?\n/).entries()) {
    const name = /^([\w-]+)\s*:(?![:=])/.exec(content)?.[1];
    const last = targets.at(-1);
    if (name) targets.push({ name, command: '', line: at + 1 });
    else if (last && content.startsWith('\t')) last.command += ` ${content.trim()}`;
  }
  return targets;
}
