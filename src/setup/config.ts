import { CONFIG_FILE } from '../base/own-files.ts';
import { template } from '../base/templates.ts';
import { count } from '../base/wording.ts';
import { fileGroups } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { Registry } from '../code/graph/registries.ts';
import { registriesIn } from '../code/graph/registries.ts';
import { isProduct } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import { entryFor } from '../rules/shared/joining.ts';

/** The config that a repository starts with, and what to say about it. */
export async function firstConfig(project: Project): Promise<{ text: string; notes: string[] }> {
  const registries = fileGroups(await loadGraph(project))
    .flatMap((group) => registriesIn(group))
    .filter(({ through }) => isProduct(through));
  const text = template('config.yml', {});
  if (registries.length === 0) return { text, notes: [] };

  const entries = registries.map(entryText).join('');
  const found = registries.map(
    ({ pattern, through, registered }) =>
      `  ${pattern}: ${count(registered.length, 'file')}, through ${through}`,
  );
  const note = [
    'Several files of one folder each close a cycle through the file that registers them:',
    ...found,
    `\`accept\` in ${CONFIG_FILE} lets more of them do so. Delete an entry to have that fail.`,
  ];
  return {
    text: `${text}\n${template('config-registries.yml', {})}${entries}`,
    notes: [note.join('\n')],
  };
}

function entryText(registry: Registry): string {
  const { rule, paths, through, reason } = entryFor(registry);
  return [
    `  # ${count(registry.registered.length, 'file')} did so when this was written.`,
    `  - rule: ${rule}`,
    `    paths: ${JSON.stringify(paths)}`,
    `    through: ${JSON.stringify(through)}`,
    `    reason: ${reason}`,
    '',
  ].join('\n');
}
