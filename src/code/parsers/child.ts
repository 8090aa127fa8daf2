// The entry of a parser process. It reads and writes synchronously, so that every reply has left
// before the next file can crash it.

import { readSync, writeSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { errorMessage } from '../../base/errors.ts';
import { isFromMachine } from '../../base/machine-failure.ts';
import { decodeText } from '../../base/text.ts';
import { languageWithDialect } from '../../plugins/languages/all.ts';
import type { Reader } from '../../plugins/languages/reader.ts';
import { extractFacts, isBinary } from './extract.ts';
import { type Header, LENGTHS_SIZE, REPLY_DESCRIPTOR, type Reply } from './job.ts';

const JOBS_PER_TURN = 200;

const grammars = new Map<string, Buffer>();
const readers = new Map<string, Reader>();

function take(length: number): Buffer {
  const bytes = Buffer.allocUnsafe(length);
  for (let filled = 0; filled < length; ) {
    const read = readSync(0, bytes, filled, length - filled, null);
    if (read === 0) process.exit(0);
    filled += read;
  }
  return bytes;
}

function send(reply: Reply): void {
  const bytes = Buffer.from(`${JSON.stringify(reply)}\n`);
  for (let sent = 0; sent < bytes.length; ) sent += writeSync(REPLY_DESCRIPTOR, bytes, sent);
}

async function loadReader(language: string): Promise<Reader> {
  const wasm = grammars.get(language);
  if (wasm)
    return (await import('../../plugins/languages/tree-sitter/added-reader.ts')).addedReader(wasm);
  const reader = await languageWithDialect(language).loadReader?.(language);
  if (!reader) throw new Error(`${language} has no reader`);
  return reader;
}

async function load(language: string): Promise<Reader | undefined> {
  try {
    const reader = await loadReader(language);
    readers.set(language, reader);
    send({ ready: language });
    return reader;
  } catch (error) {
    send({ unloadable: errorMessage(error) });
    return undefined;
  }
}

function work(reader: Reader, { read, handWritten }: Header, content: Buffer): Reply {
  try {
    if (read === 'facts') return { value: extractFacts(content, reader, handWritten) };
    const text = decodeText(content);
    return { value: read === 'grammar' || isBinary(text) ? null : (reader[read]?.(text) ?? null) };
  } catch (error) {
    // After a trap, the memory of a WebAssembly parser cannot be trusted with another file.
    if (error instanceof Error && error.name === 'RuntimeError') throw error;
    if (isFromMachine(error))
      return { interrupted: `the system failed the parser (${errorMessage(error).slice(0, 200)})` };
    // Trees are read by recursion, which thousands of nested expressions exhaust.
    if (error instanceof RangeError) return { failure: 'its code is nested too deeply' };
    return { failure: `the parser failed on it (${errorMessage(error).slice(0, 200)})` };
  }
}

async function serve(): Promise<void> {
  for (let jobs = 0; ; ) {
    const lengths = take(LENGTHS_SIZE);
    const headerLength = lengths.readUInt32LE(0);
    const frame = take(headerLength + lengths.readUInt32LE(4));
    const header = JSON.parse(frame.toString('utf8', 0, headerLength)) as Header;
    const content = frame.subarray(headerLength);
    if (header.read === 'grammar') {
      grammars.set(header.language, content);
      continue;
    }
    const reader = readers.get(header.language) ?? (await load(header.language));
    if (reader) send(work(reader, header, content));
    // Native memory is given back by finalizers, which run only between turns of the event loop.
    if (++jobs % JOBS_PER_TURN === 0) await new Promise(setImmediate);
  }
}

// By default V8 optimises so early and inlines so much that compiling costs more than it saves. Set
// here and not on the command line, a flag that another version lacks does no harm.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=100');
setFlagsFromString('--interrupt-budget=400000');
void serve();
