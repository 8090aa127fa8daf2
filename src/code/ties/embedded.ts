import { globTest } from '../../base/globs.ts';
import { childOf, folderOf, foldersUpFrom, joinPath, pathWithin } from '../../base/paths.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { Embed } from '../../plugins/languages/facts.ts';
import type { Tie } from '../../plugins/languages/names.ts';
import type { Tree } from '../../plugins/languages/resolver.ts';
import type { Project } from '../../project/project.ts';
import { loadTree } from '../graph/tree.ts';
import { loadSources } from '../sources.ts';

const LONGEST_PATH = 4096;

/** From each of `paths` to the files that the compiler copies into it. */
export async function loadEmbeddedTies(project: Project, paths: readonly string[]): Promise<Tie[]> {
  const [{ factsOf }, tree] = await Promise.all([loadSources(project), loadTree(project)]);
  return paths.flatMap((from) =>
    (factsOf(from)?.embeds ?? []).flatMap((embed) =>
      filesOf(from, embed, tree).map((to) => ({ from, to, line: embed.line, name: embed.path })),
    ),
  );
}

function filesOf(from: string, embed: Embed, tree: Tree): string[] {
  if (embed.path === '' || embed.path.length > LONGEST_PATH) return [];
  if (embed.matches) return matching(folderOf(from), embed, tree);
  const start = embed.path.startsWith('/') ? packageFolder(from, tree) : folderOf(from);
  const file = tree.find(joinPath(start, embed.path));
  return file ? [file] : [];
}

function packageFolder(path: string, tree: Tree): string {
  const manifests = languageOf(path)?.manifests ?? [];
  const isPackage = (folder: string): boolean =>
    manifests.some((name) => tree.find(childOf(folder, name)));
  return [...foldersUpFrom(folderOf(path))].find(isPackage) ?? '';
}

function matching(folder: string, { path: pattern, matches }: Embed, tree: Tree): string[] {
  const options = { nobrace: true, noextglob: true, nonegate: true, noglobstar: true };
  const isMatch = globTest(pattern, options);
  const depth = pattern.split('/').length;
  return tree.filesIn(folder).filter((path) => {
    const parts = pathWithin(folder, path).split('/');
    const isHidden = parts
      .slice(depth)
      .some((part) => part.startsWith('.') || part.startsWith('_'));
    return isMatch(parts.slice(0, depth).join('/')) && (matches === 'all' || !isHidden);
  });
}
