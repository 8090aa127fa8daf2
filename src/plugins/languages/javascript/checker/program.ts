import { Project, ts } from 'ts-morph';
import { memoize, once } from '../../../../base/collections.ts';
import { extensionOf } from '../../../../base/paths.ts';
import { splitComponent } from '../components.ts';
import { isComponentFile } from '../definition.ts';

/** The files that a type checker may see, by their path in the repository. */
export interface Scripts {
  texts: ReadonlyMap<string, string>;
  resolve(from: string, specifier: string): string | undefined;
}

export interface Checked {
  checker: ts.TypeChecker;
  fileAt(path: string): ts.SourceFile | undefined;
  /**
   * With `nodes`, it checks only those, and errors elsewhere may or may not be among the result.
   */
  errorsIn(file: ts.SourceFile, nodes?: readonly ts.Node[]): readonly ts.Diagnostic[];
}

/**
 * Editors check the visible part of a file through a third parameter, which the published types
 * leave out. A version that ignored it would check the whole file, and only be slower.
 */
type CheckPart = (
  file: ts.SourceFile,
  cancellation: undefined,
  nodes: readonly ts.Node[] | undefined,
) => readonly ts.Diagnostic[];

const LIBRARY_FOLDER = '/node_modules/typescript/lib';

/** The same for every repository. What they get wrong they get wrong in both versions. */
const OPTIONS: ts.CompilerOptions = {
  allowJs: true,
  checkJs: true,
  allowImportingTsExtensions: true,
  esModuleInterop: true,
  experimentalDecorators: true,
  jsx: ts.JsxEmit.Preserve,
  lib: ['lib.es2022.d.ts'],
  module: ts.ModuleKind.Preserve,
  noEmit: true,
  noErrorTruncation: true,
  strict: true,
  target: ts.ScriptTarget.ESNext,
  types: [],
};

const PARSING: ts.CreateSourceFileOptions = {
  languageVersion: ts.ScriptTarget.ESNext,
  jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
};

/** ts-morph carries TypeScript's own declarations, and gives them out through a project. */
const libraryHost = once(() =>
  new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost(),
);

/** The script of a component, with its markup blanked. Undefined for any other file. */
export function scriptOfComponent(path: string, text: string): string | undefined {
  const dialect = extensionOf(path).slice(1);
  if (dialect !== 'vue' && dialect !== 'svelte' && dialect !== 'astro') return undefined;
  return splitComponent(text, dialect).script;
}

export function fileNameOf(path: string): string {
  return isComponentFile(path) ? `/${path}.ts` : `/${path}`;
}

/** Makes checkers that share the trees of equal files, since parsing is most of their cost. */
export function checkerMaker(): (scripts: Scripts) => Checked {
  const treesOf = memoize((fileName: string) =>
    memoize((text: string) => ts.createSourceFile(fileName, text, PARSING, true)),
  );
  return ({ texts, resolve }) => {
    const paths = new Map([...texts.keys()].map((path) => [fileNameOf(path), path]));
    const readFile = (fileName: string): string | undefined => {
      if (fileName.startsWith(LIBRARY_FOLDER)) return libraryHost().readFile(fileName);
      const path = paths.get(fileName) ?? '';
      const text = texts.get(path);
      return text && (scriptOfComponent(path, text) ?? text);
    };
    const host: ts.CompilerHost = {
      readFile,
      fileExists: (fileName) => paths.has(fileName),
      getSourceFile(fileName) {
        const text = readFile(fileName);
        return text === undefined ? undefined : treesOf(fileName)(text);
      },
      resolveModuleNames: (specifiers, from) =>
        specifiers.map((specifier) => {
          const to = resolve(paths.get(from) ?? '', specifier);
          return to !== undefined && texts.has(to)
            ? { resolvedFileName: fileNameOf(to) }
            : undefined;
        }),
      getDefaultLibFileName: () => `${LIBRARY_FOLDER}/lib.d.ts`,
      getDefaultLibLocation: () => LIBRARY_FOLDER,
      getCurrentDirectory: () => '/',
      getCanonicalFileName: (fileName) => fileName,
      getNewLine: () => '\n',
      useCaseSensitiveFileNames: () => true,
      writeFile() {},
    };
    const program = ts.createProgram([...paths.keys()], OPTIONS, host);
    const check: CheckPart = program.getSemanticDiagnostics;
    return {
      checker: program.getTypeChecker(),
      fileAt: (path) => program.getSourceFile(fileNameOf(path)),
      errorsIn: (file, nodes) => check(file, undefined, nodes),
    };
  };
}
