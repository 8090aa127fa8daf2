import { configPathTest } from '../base/globs.ts';
import { isMarkdown } from '../code/outlines.ts';
import { readTexts } from '../code/texts.ts';
import type { Project } from '../project/project.ts';
import type { Document } from './document.ts';

/** The Markdown files that `documents` in the config covers. */
export async function listedDocuments(project: Project): Promise<Document[]> {
  const isListed = configPathTest(project.config.documents);
  const paths = [...project.snapshot.entries.keys()]
    .filter((path) => isMarkdown(path) && isListed(path))
    .sort();
  return [...(await readTexts(project, paths))].map(([path, text]) => ({ path, text }));
}
