import { expect, test } from 'vitest';
import { CONFIG, lines } from '../support/sources.js';
import { changed } from './support.js';

const before = {
  'p/__init__.py': 'from p import pot\n',
  'p/pot.py': lines('from p.lid import Lid', 'class Pot:', '    def lid(self): return Lid()'),
  'p/lid.py': 'class Lid: pass\n',
};
const crashing = { 'p/lid.py': lines('from p.pot import Pot', 'class Lid(Pot): pass') };

test('a crash and its cycle have one mend', async () => {
  const { findings } = await changed(before, crashing).run('check', { base: 'HEAD' });
  const mend = 'Move the import at p/pot.py:L1 into the functions that need it.';
  const mendAt = { path: 'p/pot.py', line: 1 };
  expect(findings.slice(0, 2)).toMatchObject([
    { rule: 'load-crash', hint: mend, mendAt },
    { rule: 'cycle', hint: `It causes the load crash, so mend that first: ${mend}`, mendAt },
  ]);
});

test('the headline points at the cut, and not at the added import', () => {
  const repo = changed({ ...before, [CONFIG]: 'rules: { load-crash: off }\n' }, crashing);
  const page = repo.cli('check', '--base', 'HEAD', '--format', 'markdown').stdout;
  expect(page).toContain('break the cycle (`p/pot.py:L1`)');
  expect(page).toContain('Cheapest cut: `p/pot.py:L1`');
});
