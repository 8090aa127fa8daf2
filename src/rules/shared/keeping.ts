import { folderOf } from '../../base/paths.ts';
import type { Group } from '../../code/graph/cycles.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { inLoopsWithout } from '../../code/graph/registries.ts';
import { loadSources } from '../../code/sources.ts';
import type { Project } from '../../project/project.ts';

const FEWEST_AROUND_A_BARREL = 4;

/** How to accept a whole group. `through` is that of an entry which it has. */
export async function howToKeep(
  group: Group<Edge>,
  through: string | undefined,
  project: Project,
): Promise<string> {
  if (through)
    return `The entry through ${through} only lets files join. To keep the whole cycle, list it without \`through\``;
  const barrel = await orderingBarrel(group, project);
  if (barrel === undefined) return 'To keep it, list it';
  const paths = [...new Set(group.members.map((path) => folderOf(path) || path))];
  const outermost = paths.filter((path) => !paths.some((other) => path.startsWith(`${other}/`)));
  const reason = JSON.stringify(`${barrel} sets the order of loading.`);
  const entry = `{ rule: cycle, paths: ${JSON.stringify(outermost)}, reason: ${reason} }`;
  return `Every loop passes ${barrel}, which only passes names on. If it is there to set the order, \`load-crash\` still guards that, and you can add \`${entry}\``;
}

/** Some projects import everything through one file on purpose, often called `internal.ts`. */
async function orderingBarrel(group: Group<Edge>, project: Project): Promise<string | undefined> {
  if (group.members.length < FEWEST_AROUND_A_BARREL) return undefined;
  const { factsOf } = await loadSources(project);
  const isBarrel = (path: string): boolean => {
    const exports = factsOf(path)?.exports ?? [];
    return exports.length >= group.members.length - 1 && exports.every(({ from }) => from);
  };
  return group.members.find((path) => isBarrel(path) && inLoopsWithout(path, group).size === 0);
}
