import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { withoutLegacyCommands } from '../../report/annotations.ts';

// All that goes back to the runner goes through this file.

const secrets: string[] = [];

export function keepSecret(token: string, encoded: string): void {
  // Replacing a few letters would garble the text, and nothing that short is a secret.
  if (token.length >= 8) secrets.push(token, encoded);
}

function withoutToken(text: string): string {
  return secrets.reduce((masked, secret) => masked.replaceAll(secret, '***'), text);
}

/** For lines that are workflow commands. */
export function command(lines: string): void {
  process.stdout.write(withoutToken(lines));
}

/** For text, which the runner is told not to read as commands. */
export function log(text: string): void {
  const key = randomUUID();
  command(
    `::stop-commands::${key}\n${withoutLegacyCommands(text).replace(/^(\s*):(?=:)/gm, '$1:\u200b')}::${key}::\n`,
  );
}

export function setOutputs(outputs: Record<string, string | number>): void {
  const end = randomUUID();
  append(
    'GITHUB_OUTPUT',
    Object.entries(outputs)
      .map(([name, value]) => `${name}<<${end}\n${value}\n${end}\n`)
      .join(''),
  );
}

export function addJobSummary(markdown: string): void {
  append('GITHUB_STEP_SUMMARY', markdown);
}

function append(variable: string, text: string): void {
  const file = process.env[variable];
  if (file) appendFileSync(file, withoutToken(text));
}
