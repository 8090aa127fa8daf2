import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isRecord, recordOf, textOf } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import type { Acceptable } from '../base/findings.ts';
import { lineFinder } from '../base/text.ts';
import { readTexts } from '../code/texts.ts';
import { type Context, risk } from '../rules/shared/audit-context.ts';

const LOCKFILE = 'package-lock.json';

function askNpm(cwd: string, command: string): Promise<Record<string, unknown>> {
  return new Promise((resolve, reject) => {
    // Both commands exit with 1 when they find something.
    execFile(
      'npm',
      [command, '--json', '--ignore-scripts'],
      { cwd, maxBuffer: 2 ** 28, timeout: 120_000, shell: process.platform === 'win32' },
      (_, stdout) => {
        const answer = recordOf(/^\s*\{/.test(stdout) ? JSON.parse(stdout) : { error: true });
        if (!answer.error) resolve(answer);
        else
          reject(
            new ToolkitError(
              `\`npm ${command}\` gave no answer.`,
              'Run it yourself to see why, or leave out --online.',
            ),
          );
      },
    );
  });
}

/** npm runs on a copy of the manifest and the lockfile, so no .npmrc of the repository can redirect it or name a program. */
export async function onlineRisks({ project, survey }: Context): Promise<Acceptable[]> {
  const texts = await readTexts(project, ['package.json', LOCKFILE]);
  const [root, locked] = [survey.units.find(({ manifest }) => manifest === 'package.json'), texts.get(LOCKFILE)];
  if (!root || locked === undefined)
    throw new ToolkitError(
      `--online needs package.json and ${LOCKFILE} at the root.`,
      "Leave it out, and use your package manager's own audit.",
    );
  const folder = mkdtempSync(join(tmpdir(), 'toolkit-online-'));
  try {
    for (const [path, text] of texts) writeFileSync(join(folder, path), text);
    const [{ vulnerabilities }, outdated] = [await askNpm(folder, 'audit'), await askNpm(folder, 'outdated')];
    const lineAt = lineFinder(locked);
    const advisories = Object.entries(recordOf(vulnerabilities)).flatMap(([name, entry]) =>
      [recordOf(entry).via]
        .flat()
        .filter(isRecord)
        .map(({ title, severity, url }) => {
          const evidence = [
            {
              path: LOCKFILE,
              line: lineAt(Math.max(0, locked.indexOf(`node_modules/${name}":`))),
              detail: textOf(url) ?? name,
            },
          ];
          return risk(
            'advisory',
            /high|critical/.test(String(severity)) ? 'error' : 'warning',
            [LOCKFILE],
            `${name} has a ${severity} advisory: ${title}.`,
            evidence,
            String(url),
          );
        }),
    );
    const majors = Object.entries(outdated).flatMap(([name, entry]) => {
      const { wanted, latest } = recordOf(entry);
      if (!(Number.parseInt(String(latest), 10) > Number.parseInt(String(wanted), 10))) return [];
      return risk(
        'outdated-major',
        'note',
        [root.manifest],
        `${name} is held at ${wanted}, and ${latest} is out.`,
        [{ path: root.manifest, line: root.lineOf(name) }],
        name,
      );
    });
    return [...advisories, ...majors];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
