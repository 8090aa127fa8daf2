import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';
import { changed, loadsInPython, verdictsOf } from './support.js';

async function cutsOf(files) {
  const [{ cuts }] = (await Repo.create(files).run('cycles')).cycles;
  return cuts.map(({ edge, need }) => `${edge.from} ${need}`);
}

/** It takes fewer names than `store` does, and needs them on load. */
const settings = {
  'app/__init__.py': '',
  'app/settings.py': lines(
    'from app.store import KINDS',
    'CHOICES = KINDS',
    'class Settings: pass',
  ),
};
const store = (...body) => ({
  'app/store.py': lines('from app import settings', 'KINDS = []', ...body),
});

test.each([
  ['annotations', 'def load(given: "settings.Settings"): pass'],
  [
    'annotations',
    'class Store:\n    @classmethod\n    def load(cls, given: "settings.Settings"): pass',
  ],
  ['movable', 'def load(): return settings.Settings()'],
  ['movable', 'async def load(): return settings.Settings()'],
])('Python: an import is cut as %s in %j', async (need, body) => {
  expect(await cutsOf({ ...settings, ...store(body) })).toEqual([`app/store.py ${need}`]);
});

test.each([
  ['a function that is called on load', store('def load(): return settings', 'load()')],
  ['a dataclass', store('@dataclass', 'class Row:', '    of: "settings.Settings"')],
  ['a decorated function', store('@route', 'def load(given: "settings.Settings"): pass')],
  ['its effects', store()],
  ['__all__', store('__all__ = ["settings"]', 'def load(): return settings')],
  [
    'another file',
    { ...store('def load(): return settings'), 'app/cli.py': 'from app.store import settings\n' },
  ],
])('Python: no import is called spare that is there for %s', async (_, files) => {
  expect(await cutsOf({ ...settings, ...files })).toEqual(['app/settings.py load']);
});

test('an ES import that is read on load, or exported again, is passed over', async () => {
  const files = {
    'a.js': lines("import { b } from './b.js';", 'export const a = b, z = 1;'),
    'b.js': "export { b } from './c.js';\n",
    'c.js': lines("import { a, z } from './a.js';", 'export const b = () => a + z;'),
  };
  expect(await cutsOf(files)).toEqual(['c.js functions']);
});

test('a require that only functions need can move into them', async () => {
  const files = {
    'a.js': lines("const { b } = require('./b');", 'exports.a = b;'),
    'b.js': lines("const { a, z } = require('./a');", 'exports.b = () => a + z;'),
  };
  expect(await cutsOf(files)).toEqual(['b.js movable']);
});

test('of equal imports, the one that the loops share is cut', async () => {
  const using = (own, ...names) =>
    lines(
      ...names.map((name) => `import { ${name} } from './${name}.js';`),
      `export const ${own} = () => [${names}];`,
    );
  const files = {
    'a.js': using('a', 'b', 'c'),
    'b.js': using('b', 'd'),
    'c.js': using('c', 'd'),
    'd.js': using('d', 'a'),
  };
  expect(await cutsOf(files)).toEqual(['d.js functions']);
});

test('where one cut is not enough all are named, and following them passes', async () => {
  const before = {
    'app/__init__.py': '',
    'app/settings.py': 'class Settings: pass\n',
    'app/paths.py': lines('from app import settings', 'HOME = [settings]'),
  };
  const load = 'def load(given: "settings.Settings"):';
  const repo = changed(before, {
    'app/settings.py': settings['app/settings.py'],
    'app/store.py': lines(
      'from app import settings',
      'from app import paths',
      'KINDS = []',
      load,
      '    return paths.HOME',
    ),
  });
  const { findings } = await repo.run('check', { base: 'HEAD' });
  expect(findings.find(({ rule }) => rule === 'cycle').hint).toContain(
    'Cheapest cut: app/store.py:L1, which only annotations use: import `app.settings` under `if TYPE_CHECKING:`, and quote them. Also cut app/store.py:L2, which nothing needs on load: import `app.paths` in the functions that use it. To keep',
  );

  repo.write({
    'app/store.py': lines(
      'from typing import TYPE_CHECKING',
      'if TYPE_CHECKING:',
      '    from app import settings',
      'KINDS = []',
      load,
      '    from app import paths',
      '    return paths.HOME',
    ),
  });
  expect([await verdictsOf(repo), loadsInPython(repo, 'app.settings')]).toEqual([[], true]);
});
