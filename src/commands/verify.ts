import { readFileSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeAtomically } from '../base/atomic-write.ts';
import { leadsOutside, repositoryPath } from '../base/disk-paths.ts';
import { ToolkitError } from '../base/errors.ts';
import type { Finding } from '../base/findings.ts';
import { bySeverity } from '../base/findings.ts';
import { CONFIG_FILE } from '../base/own-files.ts';
import { decodeText, encodeLike } from '../base/text.ts';
import { workTreeOf } from '../git/open.ts';
import { readFile } from '../git/snapshot.ts';
import type { Project } from '../project/project.ts';
import { type Document, type Verdict, verifyDocument } from '../verify/document.ts';
import { fixedText } from '../verify/fix.ts';
import { listedDocuments } from '../verify/listed.ts';
import { type Answer, answer, fileAt, type Options } from './answer.ts';

export interface VerifyOptions extends Options {
  /** Markdown files, in the repository or not. The default is `documents` of the config. */
  files?: string[] | undefined;
  /** Rewrite citations whose lines have moved. */
  fix?: boolean | undefined;
}

export interface VerifyResult extends Answer {
  /** False when any finding is an error. */
  passed: boolean;
  findings: Finding[];
  /** What was checked in each, and the commit that it names. */
  documents: ({ path: string; commit: string | null; fixed: boolean } & Verdict['checked'])[];
}

/** With the place where `fix` writes it. */
type Opened = Document & { file: string };

/** Checks the citations, paths and claim ledgers of Markdown documents. */
export async function verify(options: VerifyOptions = {}): Promise<VerifyResult> {
  const { files = [], fix = false } = options;
  return answer(options, async (project) => {
    if (fix && project.snapshot.kind !== 'worktree') {
      throw new ToolkitError(
        '--fix writes in the work tree.',
        'Run it in a checkout, without --staged or --ref.',
      );
    }
    const documents =
      files.length > 0
        ? await Promise.all(files.map((written) => open(project, options, written)))
        : (await listedDocuments(project)).map((document) => ({
            ...document,
            file: join(project.repository.root ?? '', document.path),
          }));
    if (documents.length === 0)
      throw new ToolkitError(
        'There is no document to verify.',
        `Name one, or list some under "documents" in ${CONFIG_FILE}.`,
      );

    const checked: (Opened & { verdict: Verdict; fixed: boolean })[] = [];
    for (const document of documents) {
      const found = await verifyDocument(project, document);
      const text = fix ? await fixedText(project, document, found) : document.text;
      const fixed = text !== document.text;
      checked.push({
        ...document,
        text,
        fixed,
        verdict: fixed ? await verifyDocument(project, { ...document, text }) : found,
      });
    }
    // Only now, so that a refusal leaves every document as it was.
    for (const { file, text } of checked.filter(({ fixed }) => fixed))
      writeAtomically(file, encodeLike(readFileSync(file), text));

    const findings = checked.flatMap(({ verdict }) => verdict.findings).sort(bySeverity);
    return {
      passed: findings.every(({ severity }) => severity !== 'error'),
      findings,
      documents: checked.map(({ path, fixed, verdict }) => ({
        path,
        commit: verdict.named?.text ?? null,
        fixed,
        ...verdict.checked,
      })),
      warnings: checked.flatMap(({ verdict }) => verdict.warnings),
    };
  });
}

/** A report may well be ignored, or lie outside the repository. Then it is read from the disk. */
async function open(project: Project, options: VerifyOptions, written: string): Promise<Opened> {
  const { repository, snapshot } = project;
  const named = resolve(realpathSync.native(options.cwd ?? '.'), written);
  const root = repository.root ?? repository.commonDir;
  const isOnDisk = statSync(named, { throwIfNoEntry: false })?.isFile();
  const file = isOnDisk ? realpathSync.native(named) : named;
  const place = repositoryPath(root, file);
  if (leadsOutside(root, named)) {
    throw new ToolkitError(
      `${written} is a link that leads out of the repository.`,
      'Name the file that it leads to.',
    );
  }
  if (isOnDisk && (snapshot.kind === 'worktree' || !snapshot.entries.has(place ?? ''))) {
    const text = decodeText(readFileSync(file));
    return place === undefined
      ? { path: written, isOutside: true, text, file }
      : { path: place, text, file };
  }
  const path = fileAt(project, options, written);
  const content = await readFile(snapshot, path);
  if (!content)
    throw new ToolkitError(`${path} is no regular file.`, 'Name the file that it leads to.');
  const onDisk = options.fix ? join(workTreeOf(repository), path) : '';
  return { path, text: decodeText(content), file: onDisk };
}
