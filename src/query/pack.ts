import { ToolkitError } from '../base/errors.ts';
import { maskSecrets } from '../base/secrets.ts';
import { withUnixLineEnds } from '../base/text.ts';
import { countTokens } from '../base/token-count.ts';
import { loadOutlines, outlineWarnings } from '../code/outlines.ts';
import { readTexts } from '../code/texts.ts';
import type { Project } from '../project/project.ts';
import {
  LAYOUTS,
  type Omission,
  type PackContents,
  type PackedFile,
  type PackFormat,
} from './pack-document.ts';
import { signatureLines } from './signatures.ts';

export interface Packing {
  format: PackFormat;
  budget: number;
  compress: boolean;
}

/** Tokenizers differ by a few percent on code. */
const USABLE_SHARE = 0.97;
/**
 * Code has about four characters to a token, so a text with far more than this cannot fit and is
 * not counted.
 */
const MOST_CHARACTERS_PER_TOKEN = 12;
const MOST_NAMED = 50;

/** Takes the files in order: each whole if it fits, else its signatures if they do. */
export async function packFiles(
  project: Project,
  paths: readonly string[],
  excluded: readonly Omission[],
  { format, budget, compress }: Packing,
): Promise<PackContents & { document: string; tokens: number }> {
  const [outlines, warnings] = await Promise.all([
    loadOutlines(project, paths),
    outlineWarnings(project, paths),
  ]);
  // Of a file that comes as signatures, the text is never needed.
  const texts = await readTexts(
    project,
    compress ? paths.filter((path) => !outlines.get(path)?.length) : paths,
  );
  const layout = LAYOUTS[format];
  const limit = Math.floor(budget * USABLE_SHARE);
  const named = Math.min(MOST_NAMED, Math.round(budget / 800));
  const { commit, kind } = project.snapshot;
  const reasonFor = (path: string): string => {
    if (!texts.has(path) && !outlines.get(path)?.length) return 'not text';
    return compress && !outlines.get(path)?.length ? 'no signatures' : 'over the budget';
  };
  const contentsOf = (files: PackedFile[]): PackContents => {
    const packed = new Set(files.map(({ path }) => path));
    const omitted = paths
      .filter((path) => !packed.has(path))
      .map((path) => ({ path, reason: reasonFor(path) }));
    return {
      commit: commit?.id ?? null,
      snapshot: kind,
      files,
      omitted: [...omitted, ...excluded],
      warnings,
    };
  };
  const formsOf = (path: string): PackedFile[] => {
    const text = texts.get(path);
    const outline = outlines.get(path);
    const whole =
      text === undefined || compress
        ? []
        : [{ path, content: maskSecrets(path, withUnixLineEnds(text)).replace(/\n$/, '') }];
    return outline?.length
      ? [
          ...whole,
          {
            path,
            compressed: true,
            content: maskSecrets(path, signatureLines(outline).join('\n')),
          },
        ]
      : whole;
  };

  const files: PackedFile[] = [];
  let room = limit - countTokens(layout.document(contentsOf([]), named));
  for (const path of paths) {
    for (const form of formsOf(path)) {
      if (form.content.length > room * MOST_CHARACTERS_PER_TOKEN) continue;
      const cost = budget === Infinity ? 0 : countTokens(layout.file(form));
      if (cost > room) continue;
      files.push(form);
      room -= cost;
      break;
    }
  }
  // The list of what is left out has changed meanwhile, so the whole is counted once more.
  for (;;) {
    const contents = contentsOf(files);
    const document = layout.document(contents, named);
    const tokens = countTokens(document);
    if (tokens <= limit) return { ...contents, document, tokens };
    if (!files.pop()) {
      throw new ToolkitError(
        `A budget of ${budget} tokens does not hold the document's frame.`,
        `Give --budget ${tokens * 2} or more.`,
      );
    }
  }
}
