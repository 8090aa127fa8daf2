const LEADING_COMMENTS =
  /^(?:\s+|#[! ].*|#(?=\r?\n)|<\?php|\/\/.*|\/\*[\s\S]*?\*\/|<!--[\s\S]*?-->|['"]use [a-z ]+['"];?)*/;

/**
 * A comment that says so of the file, as opposed to one that merely talks about generated things.
 */
const GENERATED_NOTICES = [
  /(?<![\w`'"])@generated\b(?![/-])/,
  /\bcode generated\b.*\bdo not edit\b/i,
  /\bthis (?:\w+ )?(?:file|code|module|class) (?:is|was|has been) (?:an? )?(?:auto(?:matically)?[- ]?)?generated\b/i,
  /^[\W_]*(?:auto(?:matically)?[- ]?generated|generated (?:automatically|by|file|code))\b(?:\W*$|\s+(?:by|from|with|using|file|code)\b|(?<=by)\s)/im,
  /\b(?:auto-?)?generated\b[^\n]{0,100}\n?[^\n]{0,40}\b(?:do not|don't|never) (?:\w+ )?(?:edit|modify)\b/i,
  /\b(?:do not|don't|never) (?:\w+ )?(?:edit|modify)\b[^\n]{0,60}\b(?:auto-?)?generated\b/i,
];

const SOURCE_MAP_COMMENT = /^\/\/[#@] sourceMappingURL=\S+$/;
const STRING_LITERAL = /"[^"\\]*(?:\\.[^"\\]*)*"|'[^'\\]*(?:\\.[^'\\]*)*'|`[^`]*`/g;
const LONG_LINE = 500;

export function isGenerated(text: string): boolean {
  const header = LEADING_COMMENTS.exec(text.slice(0, 4000))?.[0] ?? '';
  if (/generated/i.test(header) && GENERATED_NOTICES.some((notice) => notice.test(header)))
    return true;
  const body = text.trimEnd();
  return SOURCE_MAP_COMMENT.test(body.slice(body.lastIndexOf('\n') + 1));
}

/**
 * Most of the text is in long lines of dense code. One long string, such as an inline image, is not
 * that.
 */
export function isMinified(text: string): boolean {
  let dense = 0;
  for (let start = 0; start < text.length; ) {
    const lineEnd = text.indexOf('\n', start);
    const end = lineEnd === -1 ? text.length : lineEnd;
    if (end - start > LONG_LINE && isDenseCode(text.slice(start, Math.min(end, start + 20_000))))
      dense += end - start;
    start = end + 1;
  }
  return dense > text.length / 2;
}

function isDenseCode(line: string): boolean {
  const code = line.replace(STRING_LITERAL, '').replace(/["'`].*/, '');
  const share = (pattern: RegExp): number => (code.match(pattern)?.length ?? 0) / code.length;
  return code.length > LONG_LINE / 2 && share(/ /g) < 0.08 && share(/[(;{]/g) > 0.02;
}
