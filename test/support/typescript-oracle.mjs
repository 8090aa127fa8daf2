import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { ts } from 'ts-morph';

const SCRIPT = /\.[cm]?[jt]sx?$/;
const DEFAULTS = {
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/**
 * The imports between files that TypeScript's own scanner and resolver find in a checkout, as
 * `from > to`.
 */
export function typescriptEdges(checkout, paths) {
  const root = realpathSync(checkout);
  const known = new Set(paths);
  const optionsFor = optionsFinder(root);
  const edges = new Set();
  for (const from of paths.filter((path) => SCRIPT.test(path))) {
    const file = join(root, from);
    const options = optionsFor(file);
    const impliedNodeFormat = ts.getImpliedNodeFormatForFile(file, undefined, ts.sys, options);
    const settings = { languageVersion: ts.ScriptTarget.Latest, impliedNodeFormat };
    const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), settings, true);
    for (const literal of specifiersOf(source, options)) {
      const mode = ts.getModeForUsageLocation(source, literal, options);
      const { resolvedModule } = ts.resolveModuleName(
        literal.text,
        file,
        options,
        ts.sys,
        undefined,
        undefined,
        mode,
      );
      const to =
        resolvedModule &&
        relative(root, realpathSync(resolvedModule.resolvedFileName)).split(sep).join('/');
      if (known.has(to)) edges.add(`${from} > ${to}`);
    }
  }
  return [...edges].sort();
}

/**
 * A program of one file makes the compiler collect that file's imports, as it does in a real build.
 */
function specifiersOf(source, options) {
  const host = {
    ...ts.createCompilerHost(options),
    getSourceFile: () => source,
    resolveModuleNameLiterals: (names) => names.map(() => ({})),
  };
  ts.createProgram(
    [source.fileName],
    { ...options, noResolve: true, noLib: true, types: [] },
    host,
  );
  return (source.imports ?? []).filter((literal) => literal.pos >= 0);
}

/**
 * As an editor chooses: the nearest config, or a project that it references, that includes the
 * file.
 */
function optionsFinder(root) {
  const parsed = new Map();
  const load = (path) => {
    if (!parsed.has(path)) {
      const config = ts.getParsedCommandLineOfConfigFile(
        path,
        {},
        { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} },
      );
      parsed.set(path, config && { ...config, files: new Set(config.fileNames) });
    }
    return parsed.get(path);
  };
  return (file) => {
    const configs = new Set();
    for (let folder = dirname(file); folder.startsWith(root); folder = dirname(folder)) {
      const own = new Set(
        ['tsconfig.json', 'jsconfig.json']
          .map((name) => join(folder, name))
          .filter(existsSync)
          .map(load),
      );
      for (const config of own) {
        for (const reference of config?.projectReferences ?? [])
          own.add(load(ts.resolveProjectReferencePath(reference)));
        if (config) configs.add(config);
      }
    }
    const chosen = [...configs].find((config) => config.files.has(file)) ?? [...configs][0];
    return {
      ...(chosen?.options.module === undefined && DEFAULTS),
      ...chosen?.options,
      allowJs: true,
    };
  };
}
