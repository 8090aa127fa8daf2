import { digest } from '../../base/hash.ts';
import { perLayout } from '../../project/project.ts';
import { loadPackages } from '../packages.ts';
import { loadResolver } from './resolver.ts';

/** What resolution depends on: every path, and the content of the manifests and links. */
export interface Layout {
  key: string;
  /** In an order that is the same wherever `key` is. */
  paths: string[];
}

export const loadLayout = perLayout(async (project): Promise<Layout> => {
  const { snapshot, config } = project;
  const [resolver, packages] = await Promise.all([loadResolver(project), loadPackages(project)]);
  const contentCounts = new Set([...packages.inputs, ...resolver.inputs]);
  const contents: unknown[] = [];
  for (const entry of snapshot.entries.values()) {
    if (
      entry.kind !== 'file' ||
      contentCounts.has(entry.path) ||
      entry.path.endsWith('.gitattributes')
    )
      contents.push(entry);
  }
  const paths = [...snapshot.entries.keys()];
  const settings = [config.aliases, config.exclude, packages.warnings, resolver.warnings];
  return { key: digest(JSON.stringify([settings, contents]), paths.join('\0')), paths };
});
