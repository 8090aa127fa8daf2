import { expect, test } from 'vitest';
import { lines } from '../support/sources.js';
import { changed, loadFindings, loadsInPython, verdictsOf } from './support.js';

const before = { 'p/__init__.py': '', 'p/lid.py': 'class Lid: pass\n', 'p/pot.py': '' };
const GUARD = [
  'from typing import TYPE_CHECKING',
  'if TYPE_CHECKING:',
  '    from p.lid import Lid',
];
const ANNOTATED = 'def close(lid: Lid): pass';
const potWith = (...code) => changed(before, { 'p/pot.py': lines(...code) });

test.each([
  ['a parameter', [...GUARD, ANNOTATED], 'Quote each annotation'],
  ['a field', [...GUARD, 'class Pot:', '    lids: list[Lid]'], 'Quote each annotation'],
  [
    'a base, though annotations wait',
    ['from __future__ import annotations', ...GUARD, 'class Top(Lid): pass'],
    'Move p/pot.py:L4 out',
  ],
  [
    'a function called on load',
    [...GUARD, 'def make(): return Lid()', 'make()'],
    'Move p/pot.py:L3 out',
  ],
  [
    'an alias in an else',
    ['import typing', 'if not typing.TYPE_CHECKING: pass', 'else: Lid = int', ANNOTATED],
    'Quote',
  ],
])('a name for type checkers crashes in %s', async (_, code, mend) => {
  const repo = potWith(...code);
  expect(loadsInPython(repo, 'p.pot')).toBe(false);
  const [finding, ...more] = await loadFindings(repo);
  expect([finding.severity, more]).toEqual(['error', []]);
  expect(finding.message).toContain('`Lid`, which is set only under `if TYPE_CHECKING:`');
  expect(finding.hint).toContain(mend);
});

test.each([
  ['postponed annotations', ['from __future__ import annotations', ...GUARD, ANNOTATED]],
  ['quotes', [...GUARD, 'def close(lid: "Lid", all: list["Lid"]): pass']],
  ['an else that binds it', [...GUARD, 'else:', '    Lid = object', ANNOTATED]],
  ['a star import', ['from p.lid import *', ...GUARD, ANNOTATED]],
  ['a local annotation', [...GUARD, 'def make():', '    lid: Lid = 1', 'make()']],
  ['a handler', [...GUARD, 'try: Lid', 'except NameError: pass']],
  [
    'what gettext installs',
    [...GUARD, '    def _(text): ...', 'import gettext', 'gettext.install("p")', '_("a")'],
  ],
])('and not with %s', async (_, code) => {
  const repo = potWith(...code);
  expect(loadsInPython(repo, 'p.pot')).toBe(true);
  expect(await loadFindings(repo)).toEqual([]);
});

test.each([
  ['Python 3.14', { 'p/pot.py': lines(...GUARD, ANNOTATED), '.python-version': '3.14\n' }],
  ['a type parameter', { 'p/pot.py': lines(...GUARD, 'def close[Lid](lid: Lid): pass') }],
  ['a stub', { 'p/pot.pyi': lines(...GUARD, ANNOTATED) }],
  [
    'a submodule that another file loads',
    {
      'p/__init__.py': lines(...GUARD, '    from . import lid', 'from . import pot', 'lid.Lid'),
      'p/pot.py': 'from .lid import Lid\n',
    },
  ],
])('nor with %s', async (_, after) => {
  expect(await loadFindings(changed(before, after))).toEqual([]);
});

test('a cycle that is cut without quoting fails', async () => {
  const loop = {
    'p/__init__.py': 'from p import pot\n',
    'p/lid.py': 'import p.pot\nclass Lid: pass\n',
    'p/pot.py': lines('from p.lid import Lid', ANNOTATED),
  };
  const repo = changed(loop, { 'p/pot.py': lines(...GUARD, ANNOTATED) });
  expect([loadsInPython(repo, 'p'), await verdictsOf(repo)]).toEqual([false, ['error load-crash']]);
});
