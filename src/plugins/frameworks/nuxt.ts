import { childOf } from '../../base/paths.ts';
import type { FrameworkCode } from './framework.ts';

export const nuxt: FrameworkCode = {
  // Nuxt sets these in a tsconfig that it generates, and that no repository holds.
  aliases(folder, tree) {
    const hasAppFolder =
      tree.find(childOf(folder, 'app/app.vue')) || tree.hasFolder(childOf(folder, 'app/pages'));
    const app = hasAppFolder ? childOf(folder, 'app') : folder;
    return { '~': app, '@': app, '~~': folder, '@@': folder, '#shared': childOf(folder, 'shared') };
  },
};
