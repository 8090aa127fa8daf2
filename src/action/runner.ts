import { randomUUID } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { withoutLegacyCommands } from '../report/annotations.ts';
import { input } from './inputs.ts';
import { basicCredentials } from './source.ts';

// All that goes back to the runner goes through this file.

export function withoutToken(text: string): string {
  const token = input('token');
  // Replacing a few letters would garble the text, and nothing that short is a secret.
  return token.length < 8 ? text : text.replaceAll(token, '***').replaceAll(basicCredentials(token), '***');
}

/** For lines that are workflow commands. */
export function command(lines: string): void {
  process.stdout.write(withoutToken(lines));
}

/** For text, which the runner is told not to read as commands. */
export function log(text: string): void {
  const key = randomUUID();
  command(`::stop-commands::${key}\n${withoutLegacyCommands(text).replace(/^(\s*):(?=:)/gm, '$1:\u200b')}::${key}::\n`);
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
