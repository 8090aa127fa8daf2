import { Fields, fieldAt, textsOf, type Value } from '../constants/value.ts';
import { type Config, folderAt, hasUnknown, knownItems, writtenAt } from '../settings/config.ts';
import type { FilePattern, Suite } from '../settings/settings.ts';
import type { ToolCode } from '../settings/tool.ts';
import { globIn, selectionOf, setUpFiles } from './suite-parts.ts';

const TEST_MATCH = '**/*.@(spec|test).?(c|m)[jt]s?(x)';

export const playwright: ToolCode = {
  read(config) {
    const listed = writtenAt(config.value, 'projects');
    const known = knownItems(config, 'tests', listed).filter((item) => item instanceof Fields);
    const projects = known.length === 0 || hasUnknown(listed) ? [...known, new Fields()] : known;
    // A project that others depend on is their set-up, as one that signs in is.
    const neededBy = (project: Fields): Suite[] =>
      projects
        .filter((other) =>
          textsOf(project.get('dependencies')).some((name) => name === other.get('name')),
        )
        .map((other) => suiteOf(config, other));
    return {
      suites: projects.map((project) => ({
        ...suiteOf(config, project),
        after: neededBy(project),
      })),
    };
  },
  inertKeys: ['reporter', 'outputDir', 'quiet', 'use.trace', 'use.video', 'use.screenshot'],
};

function suiteOf(config: Config, project: Fields): Suite {
  const setting = (key: string): Value => project.get(key) ?? fieldAt(config.value, key);
  const testDir = knownItems(config, 'tests', setting('testDir'));
  const folder = folderAt(testDir, config.folder) ?? config.folder;
  // A glob may match any end of the path.
  const read = (text: string): FilePattern =>
    globIn('', text.startsWith('**/') || text.startsWith('/') ? text : `**/${text}`);
  const globals = ['globalSetup', 'globalTeardown'].map((key) => fieldAt(config.value, key));
  return {
    ...selectionOf(config, {
      include: setting('testMatch'),
      exclude: setting('testIgnore'),
      usual: [read(TEST_MATCH)],
      read,
    }),
    folder,
    roots: [folder],
    setUp: setUpFiles(config, config.folder, ...globals),
  };
}
