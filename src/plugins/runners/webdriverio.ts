import { fieldAt, itemsOf } from '../constants/value.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, selectionOf, setUpFiles } from './suite-parts.ts';

export const webdriverio: ToolCode = {
  read(config) {
    const value = fieldAt(config.value, 'config') ?? config.value;
    const selection = selectionOf(config, {
      // An inner list is a group that runs in one browser.
      include: itemsOf(fieldAt(value, 'specs')).flat(),
      exclude: fieldAt(value, 'exclude'),
      usual: [],
      // Older versions start at the working folder, and newer ones at the config.
      read: (text) => [globIn(config.folder, text), globIn(config.cwd, text)],
    });
    const required = ['mochaOpts', 'cucumberOpts'].map((key) => fieldAt(value, key, 'require'));
    const setUp = setUpFiles(config, config.folder, ...required);
    return { suites: [{ ...selection, folder: config.testsFolder, setUp }] };
  },
};
