import { expect, test } from 'vitest';
import { Repo } from '../../support/repo.js';
import { lines, value } from '../../support/sources.js';

const targets = {
  'one.ts': value('one'),
  'two.ts': value('two'),
  'types.ts': 'export type T = 1;',
  'MyBox.vue': '',
  'B.svelte': '',
  'look.css': '',
};

async function edgesOf(name, text) {
  const graph = await Repo.create({ ...targets, [name]: text }).run('graph');
  expect([graph.warnings, graph.unresolved]).toEqual([[], []]);
  return graph.edges.map(({ line, kind, to }) => `${line} ${kind} ${to}`);
}

test('Vue: both scripts, and names that only the template uses', async () => {
  const text = lines(
    "<!-- <script>import './gone'</script> -->",
    '<template><ScriptBox/><template v-if="a > b"><my-box :n="n as T" /></template></template>',
    '<script lang="ts">',
    "import { one } from './one'",
    'one()</script>',
    '<script setup lang="ts" generic="T extends Array<string>">',
    "import MyBox from './MyBox.vue'",
    "import { T } from './types'",
    "import { two } from './two'",
    '</script>',
    '<style src="./look.css"></style>',
  );
  expect(await edgesOf('C.vue', text)).toEqual([
    '4 load one.ts',
    '7 load MyBox.vue',
    '8 type types.ts',
    '9 type two.ts',
    '11 asset look.css',
  ]);
});

test('Svelte: comments, stores, the head and await blocks', async () => {
  const text = lines(
    '<script lang="ts">',
    '  /* import order matters */',
    "  import B from './B.svelte';",
    "  import { one } from './one';",
    '</script>',
    '<svelte:head><script>import "./gone"</script></svelte:head>',
    "<B n={$one} />{#await import('./two') then m}{m}{/await}",
  );
  expect(await edgesOf('A.svelte', text)).toEqual([
    '3 load B.svelte',
    '4 load one.ts',
    '7 deferred two.ts',
  ]);
});

test('Astro: front matter loads, and scripts run later', async () => {
  const text = lines(
    '---',
    "import B from './B.svelte';",
    'if (!B) return Astro.redirect("/");',
    '---',
    '<script src="./one.ts"></script>',
    '<script>import "./two";</script>',
    '<script type="application/ld+json">{ "a": 1, "b": 2 }</script>',
    '<script is:inline src="/analytics.js"></script>',
  );
  expect(await edgesOf('D.astro', text)).toEqual([
    '2 load B.svelte',
    '5 deferred one.ts',
    '6 deferred two.ts',
  ]);
});
