import { fencedLines } from '../languages/markdown/blocks.ts';
import type { Reference } from './format.ts';
import { scriptImports } from './script-imports.ts';

/** In MDX, a paragraph that starts with `import` or `export` is code. */
export function mdxReferences(text: string): Reference[] {
  const fenced = fencedLines(text);
  const blocks: { start: number; end: number }[] = [];
  let isInCode = false;
  let start = 0;
  for (const [at, line] of text.split('\n').entries()) {
    const end = start + line.length;
    if (line.trim() === '' || fenced.has(at)) isInCode = false;
    else if (!isInCode && /^(import|export)\b/.test(line)) {
      isInCode = true;
      blocks.push({ start, end });
    }
    const block = blocks.at(-1);
    if (isInCode && block) block.end = end;
    start = end + 1;
  }
  return blocks.flatMap((block) => scriptImports(text.slice(block.start, block.end), block.start));
}
