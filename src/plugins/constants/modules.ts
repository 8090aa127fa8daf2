import { once } from '../../base/collections.ts';
import { childOf, folderOf, joinPath } from '../../base/paths.ts';
import type { ConstantsProgram } from '../languages/constants.ts';
import { evaluate, run } from './evaluate.ts';
import type { Binding, Evaluation, Files, Scope } from './evaluation.ts';
import { memberOf } from './members.ts';
import type { Callable, Place, Value } from './value.ts';
import {
  absolutePath,
  combine,
  copyFields,
  Fields,
  fromData,
  mapOptions,
  repositoryPath,
  Unknown,
} from './value.ts';

const MOST_STEPS = 300_000;
const MOST_MODULES = 200;
const DEEPEST_CALLS = 24;
/** Known by their names, even in the repository that develops them. */
const TOOLS = /^(vite|vitest|webpack|rollup|astro|nuxt|next|jest|@playwright\/test)(\/config)?$/;
const SAME_AS = new Map([
  ['pathe', 'path'],
  ['upath', 'path'],
  ['path/posix', 'path'],
  ['fs-extra', 'fs'],
]);

/** Whatever uses it must expect a RangeError, which says that a limit was reached. */
export function startEvaluation(files: Files, cwd: string): Evaluation {
  return {
    files,
    cwd,
    modules: new Map(),
    unknownCalls: [],
    doubts: 0,
    stepsLeft: MOST_STEPS,
    callsLeft: DEEPEST_CALLS,
  };
}

/** What a file exports by default, or else all that it exports. */
export function defaultExportOf(path: string, evaluation: Evaluation): Value {
  return defaultIn(exportsOf(path, evaluation));
}

function defaultIn(exported: Value): Value {
  return mapOptions(exported, (option) =>
    option instanceof Fields && option.has('default') ? option.get('default') : option,
  );
}

function exportsOf(path: string, evaluation: Evaluation): Value {
  const { modules, files, doubts } = evaluation;
  const started = modules.get(path);
  if (started) return started.get('exports');
  const content = modules.size < MOST_MODULES ? files.read(path) : undefined;
  if (!content) return new Unknown({ path, line: 1 });
  const module = new Fields([
    ['exports', 'data' in content ? fromData(content.data) : new Fields()],
  ]);
  modules.set(path, module);
  if ('program' in content) {
    // A module gives the same whatever condition it is imported under.
    evaluation.doubts = 0;
    const names = globalsOf(path, module, evaluation);
    runModule(content.program, module, { evaluation, path, names, results: [] });
    evaluation.doubts = doubts;
  }
  return module.get('exports');
}

function runModule(program: ConstantsProgram, module: Fields, scope: Scope): void {
  const { evaluation, path } = scope;
  for (const statement of program) {
    if (statement.is !== 'import') continue;
    const at = { path, line: statement.line };
    const load = (name: string): Value => {
      const exported = importFrom(statement.specifier, at, evaluation);
      if (name === 'default') return defaultIn(exported);
      return name === '*' ? exported : memberOf(exported, name, at, evaluation);
    };
    for (const [local, name] of statement.names)
      scope.names.set(local, { load: once(() => load(name)) });
  }
  run(program, scope);
  const exported = module.get('exports');
  for (const statement of program) {
    if (statement.is !== 'export' || !(exported instanceof Fields)) continue;
    const value = evaluate(statement.value, scope);
    if (statement.name !== '*') exported.set(statement.name, value);
    else copyFields(exported, copyFields(copyFields(new Fields(), value), exported));
  }
}

function locate(specifier: string, from: string, { files }: Evaluation): string | undefined {
  if (TOOLS.test(specifier)) return undefined;
  const path = repositoryPath(specifier);
  return path === undefined ? files.resolve(from, specifier) : files.resolve('_.js', `./${path}`);
}

function importFrom(specifier: string, at: Place, evaluation: Evaluation): Value {
  const name = specifier.replace(/^(node|npm):/, '');
  if (name === 'module') {
    const createRequire: Callable = () => requireIn(at.path, evaluation);
    return new Fields([['createRequire', createRequire]]);
  }
  const file = locate(specifier, at.path, evaluation);
  return file ? exportsOf(file, evaluation) : new Unknown(at, SAME_AS.get(name) ?? name);
}

function onSpecifier(work: (specifier: string, at: Place) => Value): Callable {
  return (args, at) =>
    combine(args.slice(0, 1), ([specifier]) =>
      typeof specifier === 'string' ? work(specifier, at) : new Unknown(at),
    );
}

function resolvedPath(specifier: string, from: string, evaluation: Evaluation): string {
  if (specifier.startsWith('/')) return specifier;
  const guess = specifier.startsWith('.')
    ? joinPath(folderOf(from), specifier)
    : childOf(evaluation.cwd, `node_modules/${specifier}`);
  return absolutePath(locate(specifier, from, evaluation) ?? guess);
}

/** An object that can be called has its function under `()`. */
function requireIn(path: string, evaluation: Evaluation): Fields {
  return new Fields([
    ['()', onSpecifier((specifier, at) => importFrom(specifier, at, evaluation))],
    ['resolve', onSpecifier((specifier) => resolvedPath(specifier, path, evaluation))],
  ]);
}

function globalsOf(path: string, module: Fields, evaluation: Evaluation): Map<string, Binding> {
  const filename = absolutePath(path);
  const dirname = absolutePath(folderOf(path));
  const meta = new Fields([
    ['url', `file://${filename}`],
    ['filename', filename],
    ['dirname', dirname],
    ['resolve', onSpecifier((specifier) => `file://${resolvedPath(specifier, path, evaluation)}`)],
  ]);
  meta.rest = new Unknown({ path, line: 1 });
  const globals: Record<string, Value> = {
    module,
    exports: module.get('exports'),
    require: requireIn(path, evaluation),
    import: requireIn(path, evaluation),
    __filename: filename,
    __dirname: dirname,
    'import.meta': meta,
  };
  return new Map(Object.entries(globals).map(([name, value]) => [name, { value }]));
}
