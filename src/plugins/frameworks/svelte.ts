import { childOf } from '../../base/paths.ts';
import type { FrameworkCode } from './framework.ts';

export const svelte: FrameworkCode = {
  // SvelteKit sets it in a tsconfig that it generates, and that no repository holds.
  aliases: (folder) => ({ $lib: childOf(folder, 'src/lib') }),
};
