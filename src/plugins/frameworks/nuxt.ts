import { childOf } from '../../base/paths.ts';
import type { Tree } from '../languages/resolver.ts';
import type { FrameworkCode } from './framework.ts';

const SOURCE_FOLDERS = [
  'assets',
  'components',
  'composables',
  'layouts',
  'middleware',
  'plugins',
  'stores',
  'utils',
];

/** By what the folders hold. Nuxt 3 has an `app` folder too, but for a few special files alone. */
export function nuxtSourceFolder(root: string, tree: Tree): string {
  const candidates = [childOf(root, 'app'), root, childOf(root, 'src')];
  const holdsPages = (folder: string): boolean =>
    tree.find(childOf(folder, 'app.vue')) !== undefined || tree.hasFolder(childOf(folder, 'pages'));
  const holdsParts = (folder: string): boolean =>
    SOURCE_FOLDERS.some((name) => tree.hasFolder(childOf(folder, name)));
  return candidates.find(holdsPages) ?? candidates.find(holdsParts) ?? root;
}

export const nuxt: FrameworkCode = {
  // Nuxt sets these in a tsconfig that it generates, and that no repository holds.
  aliases(folder, tree) {
    const app = nuxtSourceFolder(folder, tree);
    return { '~': app, '@': app, '~~': folder, '@@': folder, '#shared': childOf(folder, 'shared') };
  },
};
