import { isUtf8 } from 'node:buffer';

/** What Windows has at 0x80 to 0x9f, where Latin-1 has only control codes. */
const WINDOWS_SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const WINDOWS_SIGN = new RegExp(`[${WINDOWS_SIGNS}]`, 'g');

/** `mark` is the length of the byte-order mark. */
function encodingOf(bytes: Buffer): {
  encoding: 'utf8' | 'utf16le' | 'utf16be' | 'windows-1252';
  mark: number;
} {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return { encoding: 'utf16le', mark: 2 };
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return { encoding: 'utf16be', mark: 2 };
  // Without a mark, UTF-16 shows by the zero beside nearly each of its first signs.
  if (bytes[0] === 0 || bytes[1] === 0) {
    const units = bytes.toString('latin1', 0, 32).match(/../gs) ?? [];
    const areMostly = (sign: RegExp): boolean =>
      units.length > 1 && units.filter((unit) => sign.test(unit)).length >= 0.75 * units.length;
    if (areMostly(/[\t-\xff]\0/)) return { encoding: 'utf16le', mark: 0 };
    if (areMostly(/\0[\t-\xff]/)) return { encoding: 'utf16be', mark: 0 };
  }
  const mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  return { encoding: isUtf8(bytes) ? 'utf8' : 'windows-1252', mark };
}

/**
 * Reads a file as people save it: UTF-16, else UTF-8, else Latin-1 as Windows extends it. Where a
 * lone `\r` is the only line end, it is read as `\n`.
 */
export function decodeText(bytes: Buffer): string {
  const text = decodeSigns(bytes);
  return text.includes('\n') ? text : text.replaceAll('\r', '\n');
}

function decodeSigns(bytes: Buffer): string {
  const { encoding, mark } = encodingOf(bytes);
  if (encoding === 'utf8') return bytes.toString('utf8', mark);
  if (encoding === 'windows-1252') {
    return bytes
      .toString('latin1', mark)
      .replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS.charAt(sign.charCodeAt(0) - 0x80));
  }
  const body = bytes.subarray(mark, bytes.length & ~1);
  return (encoding === 'utf16be' ? Buffer.from(body).swap16() : body).toString('utf16le');
}

/** The reverse of `decodeText`, for an edited text of the same file. */
export function encodeLike(original: Buffer, edited: string): Buffer {
  const before = decodeSigns(original);
  const text =
    before.includes('\r') && !before.includes('\n') ? edited.replaceAll('\n', '\r') : edited;
  const { encoding, mark } = encodingOf(original);
  const body =
    encoding === 'windows-1252'
      ? Buffer.from(
          text.replace(WINDOWS_SIGN, (sign) =>
            String.fromCharCode(0x80 + WINDOWS_SIGNS.indexOf(sign)),
          ),
          'latin1',
        )
      : Buffer.from(text, encoding === 'utf8' ? 'utf8' : 'utf16le');
  return Buffer.concat([original.subarray(0, mark), encoding === 'utf16be' ? body.swap16() : body]);
}

export function withUnixLineEnds(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

/** Returns a function from an offset in `text` to its line. Only `\n` ends a line, as in git. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = lineStarts(text);
  return (offset) => {
    let low = 0;
    let high = starts.length;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if ((starts[middle] as number) <= offset) low = middle;
      else high = middle;
    }
    return low + 1;
  };
}

/**
 * The same length and lines with no content, so that offsets into the surrounding text still hold.
 */
export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}

/** The offset of each line. */
export function lineStarts(text: string): number[] {
  const starts = [0];
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  return starts;
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/**
 * The bytes of what `decodeText` and `withUnixLineEnds` make of a file. Most files need no copy for
 * that.
 */
export function asPlainUtf8(bytes: Buffer): Buffer {
  const { encoding, mark } = encodingOf(bytes);
  const isPlain = encoding === 'utf8' && mark === 0 && !bytes.includes('\r');
  return isPlain ? bytes : Buffer.from(withUnixLineEnds(decodeText(bytes)));
}

/**
 * Matches where any of the patterns does, in one pass. A string must be the whole text. Flags are
 * dropped.
 */
export function anyOf(patterns: readonly (RegExp | string)[]): RegExp {
  const sources = patterns.map((pattern) =>
    typeof pattern === 'string' ? `^${escapeRegExp(pattern)}$` : pattern.source,
  );
  return new RegExp(sources.join('|'));
}
