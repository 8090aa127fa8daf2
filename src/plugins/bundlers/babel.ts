import { Fields, fieldAt, itemsOf, textsOf, type Value } from '../constants/value.ts';
import { aliasesIn, asPrefix, extensionsIn } from '../settings/aliases.ts';
import { type Config, knownTexts, pathFrom } from '../settings/config.ts';
import type { ModuleRules } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';

/** Babel resolves nothing by itself. Its plugin module-resolver does. */
export const babel: ToolCode = {
  read(config) {
    const { value } = config;
    const byEnvironment = itemsOf(fieldAt(value, 'env')).flatMap((table) =>
      table instanceof Fields ? [...table] : [],
    );
    return {
      rules: [
        ...[value, ...itemsOf(fieldAt(value, 'overrides'))].flatMap((part) =>
          rulesIn(config, part),
        ),
        ...byEnvironment.flatMap(([name, part]) => rulesIn(config, part, name === 'test')),
      ],
    };
  },
};

function rulesIn(config: Config, part: Value, isForTests = false): ModuleRules[] {
  return itemsOf(fieldAt(part, 'plugins')).flatMap((plugin) => {
    const [name, options] = Array.isArray(plugin) ? plugin : [];
    if (!textsOf(name).some((text) => text.endsWith('module-resolver'))) return [];
    const [cwd = ''] = textsOf(fieldAt(options, 'cwd'));
    const folder =
      cwd === 'babelrc' ? config.folder : pathFrom(config.cwd, cwd.replace('packagejson', ''));
    const aliases = aliasesIn(config, fieldAt(options, 'alias'), {
      folder,
      isForTests,
      readKey: (find) =>
        find.startsWith('^') || find.endsWith('$') ? { find, kind: 'whole' } : asPrefix(find),
      readTarget: (target) => target.replace(/\\(\d)/g, '$$$1'),
    });
    const roots = knownTexts(config, 'aliases', fieldAt(options, 'root')).map((root) =>
      pathFrom(folder, root.replace(/\/\*\*$/, '')),
    );
    return { aliases, roots, extensions: extensionsIn(fieldAt(options, 'extensions')) };
  });
}
