import { decodeText } from '../base/text.ts';
import type { Dialect } from './dialects.ts';
import { readFingerprints } from './javascript/fingerprints.ts';
import { type Module, readModule } from './javascript/module.ts';
import { readSymbols } from './javascript/read-symbols.ts';
import type { FileSymbols, Fingerprint } from './symbols.ts';

// Both give false for a file that cannot be followed name by name.

export function extractSymbols(content: Buffer, dialect: Dialect): FileSymbols | false {
  return fromModule(content, dialect, readSymbols);
}

export function extractFingerprints(content: Buffer, dialect: Dialect): Record<string, Fingerprint> | false {
  return fromModule(content, dialect, readFingerprints);
}

function fromModule<Value>(content: Buffer, dialect: Dialect, read: (module: Module) => Value): Value | false {
  try {
    const module = readModule(decodeText(content), dialect);
    return module ? read(module) : false;
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
