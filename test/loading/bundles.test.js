import { expect, test } from 'vitest';
import { changed, loadFindings } from './support.js';

const safe = "import './lid.js';\nexport const size = 1;\n";
const readsEarly = (file) => `import { size } from './${file}.js';\nexport const lid = size;\n`;

test.each([
  ['its namesake is no entry', {}, 'kiln', []],
  ['a guessed source only warns', {}, 'index', ['warning']],
  ['a declared source fails', { source: 'src/kiln.js' }, 'kiln', ['error']],
])('where the main file is a bundle, %s', async (_, fields, first, severities) => {
  const repo = changed(
    {
      'package.json': { name: 'kiln', type: 'module', main: 'dist/kiln.js', ...fields },
      'src/index.js': "import './lid.js';\n",
      'src/kiln.js': "import './lid.js';\n",
      'src/lid.js': 'export const lid = 1;\n',
      [`src/${first}.js`]: safe,
    },
    { 'src/lid.js': readsEarly(first) },
  );
  expect((await loadFindings(repo)).map(({ severity }) => severity)).toEqual(severities);
});
