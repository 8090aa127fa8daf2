import { expect, test } from 'vitest';
import { markdownOutline } from '../../../src/plugins/languages/markdown/outline.ts';
import { hasMarkdownBlock } from '../../../src/setup/files/markdown.ts';
import { proseOf } from '../../../src/verify/mentions.ts';
import { lines } from '../../support/sources.js';

test.each([
  ['inline code in triple backticks', ['```code``` opens no fence'], false],
  ['a fence that a list item ends', ['- item', '  ```', '  code', ''], false],
  ['a fence that a quote ends', ['> ```', '> code', ''], false],
  ['indented code that looks like a fence', ['', '    ```', ''], false],
  ['a fence that a shorter one does not close', ['````', '```'], true],
  ['a fence that one of tildes does not close', ['```', '~~~'], true],
])('after %s, outlines, citations and markers agree on what is code', (_, before, isCode) => {
  const text = lines(...before, '# Later', '<!-- freshness-toolkit:start -->');
  const isSeen = [
    markdownOutline(text).some(({ name }) => name === 'Later'),
    proseOf(text).some((line) => line.text === '# Later'),
    hasMarkdownBlock(text),
  ];
  expect(isSeen).toEqual(Array(3).fill(!isCode));
});

test('a heading that is commented out is none, and fenced code in a comment is still no prose', () => {
  const text = lines('# Shop', '<!--', '## Draft', '```', 'example', '```', '-->', '## Tax');
  expect(markdownOutline(text).map(({ name }) => name)).toEqual(['Shop', 'Tax']);
  expect(proseOf(text).map((line) => line.text)).not.toContain('example');
});
