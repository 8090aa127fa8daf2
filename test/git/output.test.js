import fc from 'fast-check';
import { expect, test } from 'vitest';
import { batchReader } from '../../src/git/program/blobs.ts';

test('blobs are read whole, wherever the chunks end', () => {
  const blobs = fc.array(fc.option(fc.uint8Array({ maxLength: 60 })), { maxLength: 8 });
  const property = fc.property(blobs, fc.integer({ min: 1, max: 90 }), (contents, chunkSize) => {
    const output = Buffer.concat(
      contents.flatMap((content, n) =>
        content
          ? [Buffer.from(`a${n} blob ${content.length}\n`), content, Buffer.from('\n')]
          : [Buffer.from(`a${n} missing\n`)],
      ),
    );
    const received = [];
    const read = batchReader((id, content) => received.push([id, [...content]]));
    for (let at = 0; at < output.length; at += chunkSize) read(output.subarray(at, at + chunkSize));
    expect(received).toEqual(
      contents.flatMap((content, n) => (content ? [[`a${n}`, [...content]]] : [])),
    );
  });
  fc.assert(property, { seed: 1 });
});
