import { lineFinder } from '../../../base/text.ts';
import type { Reader } from '../reader.ts';
import { branchLines } from './branches.ts';
import { scriptCalls } from './calls.ts';
import { scriptConstants } from './constants/program.ts';
import { readDeclaredGlobals } from './conventions/declared-globals.ts';
import { readFreeNames } from './conventions/free-names.ts';
import { readToolRequests } from './conventions/tool-requests.ts';
import type { ScriptDialect } from './definition.ts';
import { readFingerprints } from './fingerprints.ts';
import { readFunctions } from './functions.ts';
import { scriptLoadProgram } from './loading/program.ts';
import { type Module, readModule } from './module.ts';
import { scriptOutline } from './outline.ts';
import { parse } from './parse.ts';
import { readJavaScript, splitSource } from './read.ts';
import { readSymbols } from './read-symbols.ts';

export function scriptReader(dialect: ScriptDialect): Reader {
  const fromModule = <Value>(text: string, read: (module: Module) => Value): Value | false => {
    const module = readModule(text, dialect);
    return module ? read(module) : false;
  };
  return {
    facts: (text) => readJavaScript(text, dialect),
    outline: (text) => scriptOutline(text, dialect),
    branches(text) {
      const { script, syntax } = splitSource(text, dialect);
      const parsed = parse(script, syntax);
      return 'program' in parsed ? branchLines(parsed.program, lineFinder(text)) : [];
    },
    freeNames: (text) => readFreeNames(text, dialect),
    toolRequests: (text) => readToolRequests(text, dialect),
    declaredGlobals: (text) => readDeclaredGlobals(text, dialect),
    calls: (text) => scriptCalls(text, dialect),
    constants: (text) => scriptConstants(text, dialect),
    loading: (text) => scriptLoadProgram(text, dialect),
    symbols: (text) => fromModule(text, readSymbols),
    functions: (text) => fromModule(text, readFunctions),
    fingerprints: (text) => fromModule(text, readFingerprints),
  };
}
