import { Fields, fieldAt, itemsOf } from '../constants/value.ts';
import type { Suite } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, pathOrGlob, selectionOf, setUpFiles } from './suite-parts.ts';

const SPEC_PATTERNS = {
  e2e: 'cypress/e2e/**/*.cy.{js,jsx,ts,tsx}',
  component: '**/*.cy.{js,jsx,ts,tsx}',
};

export const cypress: ToolCode = {
  read(config) {
    const { value } = config;
    const folder = config.isStarted ? config.cwd : config.testsFolder;
    const suites = Object.entries(SPEC_PATTERNS)
      .filter(
        ([kind]) =>
          kind === 'e2e' || itemsOf(fieldAt(value, kind)).some((part) => part instanceof Fields),
      )
      .map(([kind, usual]): Suite => {
        const supportFile = fieldAt(value, kind, 'supportFile') ?? `./cypress/support/${kind}`;
        return {
          ...selectionOf(config, {
            include: fieldAt(value, kind, 'specPattern'),
            exclude: fieldAt(value, kind, 'excludeSpecPattern'),
            usual: [globIn(folder, usual)],
            read: (text) => pathOrGlob({ ...config, cwd: folder }, text, '**'),
          }),
          folder,
          setUp: setUpFiles(config, folder, supportFile),
        };
      });
    return { suites };
  },
  inertKeys: ['reporter', 'reporterOptions', 'video', 'screenshotOnRunFailure', 'projectId'],
};
