import { Fields, fieldAt, itemsOf } from '../constants/value.ts';
import { aliasesIn, extensionsIn, moduleFoldersIn } from '../settings/aliases.ts';
import type { Config } from '../settings/config.ts';
import type { ToolCode } from '../settings/tool.ts';

export const metro: ToolCode = {
  read(config) {
    // Nearly every config builds on React Native's or Expo's, which set no aliases.
    const quiet: Config = {
      ...config,
      noteUnread(subject, unknown) {
        if (!unknown.origin.includes('.getDefaultConfig()')) config.noteUnread(subject, unknown);
      },
    };
    const { folder } = config;
    const resolvers = itemsOf(fieldAt(config.value, 'resolver'));
    const rules = resolvers
      .filter((resolver) => resolver instanceof Fields)
      .map((resolver) => ({
        aliases: ['alias', 'extraNodeModules'].flatMap((key) =>
          aliasesIn(quiet, resolver.get(key), { folder }),
        ),
        ...moduleFoldersIn(quiet, resolver.get('nodeModulesPaths'), folder),
        extensions: extensionsIn(resolver.get('sourceExts')),
      }));
    return { rules };
  },
  inertKeys: ['server', 'watchFolders'],
};
