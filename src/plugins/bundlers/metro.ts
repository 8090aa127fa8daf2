import { Fields, fieldAt, itemsOf } from '../constants/value.ts';
import { aliasesIn, extensionsIn, moduleFoldersIn } from '../settings/aliases.ts';
import type { ToolCode } from '../settings/tool.ts';

export const metro: ToolCode = {
  read(config) {
    const { folder } = config;
    const resolvers = itemsOf(fieldAt(config.value, 'resolver'));
    const rules = resolvers
      .filter((resolver) => resolver instanceof Fields)
      .map((resolver) => ({
        aliases: ['alias', 'extraNodeModules'].flatMap((key) =>
          aliasesIn(config, resolver.get(key), { folder }),
        ),
        ...moduleFoldersIn(config, resolver.get('nodeModulesPaths'), folder),
        extensions: extensionsIn(resolver.get('sourceExts')),
      }));
    return { rules };
  },
  inertKeys: ['server', 'watchFolders'],
};
