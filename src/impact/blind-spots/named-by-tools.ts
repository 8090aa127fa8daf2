import { folderOf, isInside, pathWithin } from '../../base/paths.ts';
import { lineFinder } from '../../base/text.ts';
import { readTexts } from '../../code/texts.ts';
import { isLockfile } from '../../plugins/file-roles.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';

export interface ToolNaming {
  path: string;
  line: number;
}

/** Finds the first setting of a tool that names a file by its path or as a module. */
export async function loadToolNamingFinder(
  project: Project,
): Promise<(file: string) => ToolNaming | undefined> {
  const texts = await readTexts(
    project,
    [...project.snapshot.entries.keys()].filter(
      (path) => isToolSetting(path) && !isLockfile(path) && !path.endsWith('ignore'),
    ),
  );
  return (file) => {
    for (const [path, text] of texts) {
      if (!isInside(folderOf(path), file)) continue;
      const relative = pathWithin(folderOf(path), file);
      const asModule = relative.replace(/\.py$/, '').replaceAll('/', '.');
      const spellings = relative.includes('/') ? [relative, asModule] : [relative];
      const offset = spellings.map((word) => text.indexOf(word)).find((index) => index !== -1);
      if (offset !== undefined) return { path, line: lineFinder(text)(offset) };
    }
    return undefined;
  };
}
