import { childOf, folderOf } from '../../base/paths.ts';
import { Fields, fieldAt, textsOf, type Value } from '../constants/value.ts';
import { aliasesIn } from '../settings/aliases.ts';
import { type Config, pathFrom } from '../settings/config.ts';
import type { Alias, ModuleRules } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';

/** An import map by itself, or in Deno's config. */
export const importMap: ToolCode = {
  read(config) {
    const named = textsOf(fieldAt(config.value, 'importMap')).map((path) =>
      config.open(pathFrom(config.folder, path)),
    );
    return {
      rules: [
        ...[config, ...named].flatMap((map) => rulesOf(map, config.folder)),
        { aliases: membersOf(config).flatMap(exportsOf) },
      ].map((rules) => ({ ...rules, isCumulative: true })),
    };
  },
  inertKeys: ['tasks', 'fmt', 'lint', 'version'],
};

function rulesOf(map: Config, home: string): ModuleRules[] {
  const scopes = fieldAt(map.value, 'scopes');
  return [
    { aliases: entriesOf(map, fieldAt(map.value, 'imports')), home },
    ...[...(scopes instanceof Fields ? scopes : [])].map(([scope, table]) => ({
      aliases: entriesOf(map, table),
      home: scope.endsWith('/')
        ? pathFrom(map.folder, scope)
        : folderOf(pathFrom(map.folder, scope)),
    })),
  ];
}

/** The longest key wins. */
function entriesOf(map: Config, table: Value): Alias[] {
  return aliasesIn(map, table, {
    folder: map.folder,
    readKey: (find) => ({ find, kind: find.endsWith('/') ? 'start' : 'exact' }),
  }).sort((a, b) => b.find.length - a.find.length);
}

function membersOf(config: Config): Config[] {
  const { tree } = config.evaluation.files;
  const workspace = fieldAt(config.value, 'workspace');
  const folders = textsOf(fieldAt(workspace, 'members') ?? workspace).flatMap((written) => {
    const folder = pathFrom(config.folder, written);
    if (!folder.endsWith('*')) return folder;
    const inner = tree.filesIn(folderOf(folder)).map(folderOf);
    return [...new Set(inner.filter((one) => folderOf(one) === folderOf(folder)))];
  });
  const paths = folders.flatMap(
    (folder) =>
      tree.find(childOf(folder, 'deno.json')) ?? tree.find(childOf(folder, 'deno.jsonc')) ?? [],
  );
  return [config, ...paths.map(config.open)];
}

/** A member of a workspace is imported by its name. */
function exportsOf(member: Config): Alias[] {
  const [name] = textsOf(fieldAt(member.value, 'name'));
  const exported = fieldAt(member.value, 'exports');
  if (name === undefined) return [];
  const bySubpath = exported instanceof Fields ? exported : new Fields([['.', exported]]);
  const table = new Fields(
    [...bySubpath].map(([subpath, path]) => [name + subpath.slice(1), path]),
  );
  return entriesOf(member, table);
}
