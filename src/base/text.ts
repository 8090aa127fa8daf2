import { isUtf8 } from 'node:buffer';

/** Reads a file as people save it: UTF-8 or UTF-16 by its byte-order mark, else UTF-8, else Latin-1. */
export function decodeText(bytes: Buffer): string {
  const evenLength = bytes.length & ~1;
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return bytes.toString('utf16le', 2, evenLength);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    return Buffer.from(bytes.subarray(2, evenLength)).swap16().toString('utf16le');
  }
  const body = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  return body.toString(isUtf8(body) ? 'utf8' : 'latin1');
}

/** The reverse of `decodeText`, for an edited text of the same file. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const start = original.toString('hex', 0, 3);
  if (start.startsWith('fffe')) return Buffer.from(`\ufeff${text}`, 'utf16le');
  if (start.startsWith('feff')) return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
  const mark = original.subarray(0, start === 'efbbbf' ? 3 : 0);
  return Buffer.concat([mark, Buffer.from(text, isUtf8(original) ? 'utf8' : 'latin1')]);
}

export function withUnixLineEnds(text: string): string {
  return text.replaceAll('\r\n', '\n');
}

/** Returns a function from an offset in `text` to its line. Only `\n` ends a line, as in git. */
export function lineFinder(text: string): (offset: number) => number {
  const starts = [0];
  for (let at = text.indexOf('\n'); at !== -1; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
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

/** The same length and lines with no content, so that offsets into the surrounding text still hold. */
export function blank(text: string): string {
  return text.replace(/[^\n]+/g, (line) => ' '.repeat(line.length));
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** The bytes of what `decodeText` and `withUnixLineEnds` make of a file. Most files need no copy for that. */
export function asPlainUtf8(bytes: Buffer): Buffer {
  const isPlain = bytes[0] !== 0xef && !bytes.includes(13) && isUtf8(bytes);
  return isPlain ? bytes : Buffer.from(withUnixLineEnds(decodeText(bytes)));
}
