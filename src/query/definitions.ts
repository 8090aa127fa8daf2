import { groupBy } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import { folderOf } from '../base/paths.ts';
import { nearest } from '../base/suggest.ts';
import { loadGraph } from '../code/graph/graph.ts';
import {
  fullName,
  isMarkdown,
  loadAllOutlines,
  loadOutlines,
  symbolsNamed,
} from '../code/outlines.ts';
import { type CodeSymbol, loadPlacer } from '../code/places.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import { followsNames } from '../plugins/languages/all.ts';
import type { OutlineSymbol } from '../plugins/languages/outline.ts';
import type { Project } from '../project/project.ts';

const TYPE_KINDS = new Set([
  'class',
  'interface',
  'type',
  'enum',
  'struct',
  'trait',
  'record',
  'union',
]);

/**
 * In the given files, or in all code. Members count only when nothing has that full name, and so do
 * tests.
 */
export async function findDefinitions(
  project: Project,
  name: string,
  paths?: readonly string[],
): Promise<CodeSymbol[]> {
  const [outlines, place] = await Promise.all([
    paths ? loadOutlines(project, paths) : loadAllOutlines(project),
    loadPlacer(project),
  ]);
  const searched = [...outlines].filter(([path]) => paths?.length === 1 || !isMarkdown(path));
  const all = searched.flatMap(([path, outline]) =>
    symbolsNamed(outline, name).map((symbol) => place(path, symbol)),
  );
  const shipped = all.some(({ path }) => !isTestCode(path))
    ? all.filter(({ path }) => !isTestCode(path))
    : all;
  const found = shipped.some((symbol) => fullName(symbol) === name)
    ? shipped.filter((symbol) => fullName(symbol) === name)
    : shipped;
  if (found.length > 0) return found;
  const guess = nearest(
    name,
    searched.flatMap(([, outline]) => outline.map(fullName)),
  );
  throw new ToolkitError(
    `There is no symbol "${name}" in ${paths?.length === 1 ? paths[0] : 'this snapshot'}.`,
    guess
      ? `The nearest is ${guess}.`
      : 'No symbols are known there. Name lines instead, as in L10-L20.',
  );
}

/** Its parent, and the types of the repository that its signature names. */
export async function findRelatedTypes(
  project: Project,
  definition: CodeSymbol,
): Promise<CodeSymbol[]> {
  const [outlines, place, { edges }] = await Promise.all([
    loadAllOutlines(project),
    loadPlacer(project),
    loadGraph(project),
  ]);
  const outgoing = groupBy(edges, ({ from }) => from);
  const { path, name, parent, signature } = definition;
  const byName = followsNames(path);
  const typeIn = (file: string, wanted: string): OutlineSymbol | undefined =>
    outlines.get(file)?.find((symbol) => symbol.name === wanted && TYPE_KINDS.has(symbol.kind));

  return [
    ...new Set([parent ?? name, ...(signature.match(/[\p{L}_$][\p{L}\p{N}_$]*/gu) ?? [])]),
  ].flatMap((wanted) => {
    const files = new Set(
      byName
        ? [path]
        : [path, ...[...outlines.keys()].filter((file) => folderOf(file) === folderOf(path))],
    );
    for (const file of wanted === name ? [] : files) {
      const type = typeIn(file, wanted);
      if (type) return [place(file, type)];
      for (const { to, names, typeNames = [] } of outgoing.get(file) ?? []) {
        const brings =
          [...names, ...typeNames].includes(wanted) || (file !== path && names.includes('*'));
        if (byName ? brings : file === path) files.add(to);
      }
    }
    return [];
  });
}
