import { firstOf } from '../../base/collections.ts';
import { childOf, folderOf, joinPath } from '../../base/paths.ts';
import type { ConstantsProgram, Expression } from '../languages/constants.ts';
import { submodule } from '../languages/symbols.ts';
import { evaluate, run } from './evaluate.ts';
import type { Evaluation, Files, Scope } from './evaluation.ts';
import { innerScope, ownBinding } from './evaluation.ts';
import { memberOf } from './members.ts';
import type { Binding, Callable, Place, Value } from './value.ts';
import {
  absolutePath,
  boundValue,
  combine,
  deferred,
  Fields,
  fromData,
  mapOptions,
  Namespace,
  repositoryPath,
  Unknown,
} from './value.ts';

const MOST_STEPS = 300_000;
const MOST_MODULES = 200;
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
  const evaluation: Evaluation = {
    files,
    cwd,
    importName: (specifier, name, at) => importName(specifier, name, at, evaluation),
    afterDoubt: [],
    modules: new Map(),
    unknownCalls: [],
    doubts: 0,
    stepsLeft: MOST_STEPS,
    callers: [],
  };
  return evaluation;
}

/** What a file exports by default, or else all that it exports. */
export function defaultExportOf(path: string, evaluation: Evaluation): Value {
  return defaultIn(exportsOf(path, evaluation));
}

export function defaultIn(exported: Value): Value {
  return mapOptions(exported, (option) =>
    option instanceof Fields && option.has('default') ? option.get('default') : option,
  );
}

export function exportsOf(path: string, evaluation: Evaluation): Value {
  const { modules, files, doubts } = evaluation;
  const started = modules.get(path);
  if (started) return started.get('exports');
  const content = evaluation.host || modules.size < MOST_MODULES ? files.read(path) : undefined;
  if (!content) return new Unknown({ path, line: 1 });
  const module = new Fields([
    ['exports', 'data' in content ? fromData(content.data) : new Namespace()],
  ]);
  modules.set(path, module);
  if ('program' in content) {
    // A module gives the same whatever condition it is imported under.
    evaluation.doubts = 0;
    const names = globalsOf(path, module, evaluation);
    try {
      const globals: Scope = { evaluation, path, names, results: [] };
      runModule(content.program, module, innerScope(globals));
    } finally {
      evaluation.doubts = doubts;
    }
  }
  return module.get('exports');
}

/** As PHP's `include` does, however often it has run before. */
export function runAgain(path: string, evaluation: Evaluation): Value {
  evaluation.modules.delete(path);
  return exportsOf(path, evaluation);
}

function runModule(program: ConstantsProgram, module: Fields, scope: Scope): void {
  const exported = module.get('exports');
  const passedOn = new Map<string, Binding>();
  const wholes: Binding[] = [];
  const offersAll = program.some(({ is }) => is === 'export all');
  if (exported instanceof Namespace) {
    const inWholes = (name: string): Binding | undefined =>
      firstOf(wholes, (binding) => {
        const whole = boundValue(binding);
        return whole instanceof Fields && whole.has(name)
          ? { load: () => whole.get(name) }
          : undefined;
      });
    exported.find = (name) =>
      offersAll
        ? (ownBinding(scope, name) ?? submoduleOf(scope, name))
        : (passedOn.get(name) ??
          (name === 'default' || name === '()' ? undefined : inWholes(name)));
    exported.listed = () => [
      ...passedOn.keys(),
      ...wholes
        .map(boundValue)
        .flatMap((whole) => (whole instanceof Fields ? [...whole].map(([name]) => name) : []))
        .filter((name) => name !== 'default'),
    ];
  }
  const exports = program.flatMap((statement) => (statement.is === 'export' ? statement : []));
  for (const { name, value } of exports) {
    const binding = deferred({ path: scope.path, line: value.line }, () => evaluate(value, scope));
    if (name === '*') wholes.push(binding);
    else passedOn.set(name, value.is === 'name' ? { load: () => evaluate(value, scope) } : binding);
  }
  run(program, scope);
  // A barrel loads nothing until a name is taken from it. All else may register something.
  for (const { name, value } of exports) if (!isPassedOn(value)) boundValue(passedOn.get(name));
}

function isPassedOn(value: Expression): boolean {
  if (value.is === 'member') return isPassedOn(value.of);
  return (
    value.is === 'name' ||
    (value.is === 'call' && value.callee.is === 'name' && value.callee.name === 'import')
  );
}

/** A Python package has its modules as attributes. */
function submoduleOf({ path, evaluation }: Scope, name: string): Binding | undefined {
  const file = path.endsWith('__init__.py')
    ? evaluation.files.resolve(path, `.${name}`)
    : undefined;
  return file === undefined ? undefined : { load: () => exportsOf(file, evaluation) };
}

function importName(specifier: string, name: string, at: Place, evaluation: Evaluation): Value {
  const isPython = at.path.endsWith('.py');
  const inner =
    isPython && name !== '*' ? locate(submodule(specifier, name), at.path, evaluation) : undefined;
  const exported = importFrom(specifier, at, evaluation);
  if (name === '*') return exported;
  if (name === 'default' && !isPython) return defaultIn(exported);
  const value = memberOf(exported, name, at, evaluation);
  const isMissing = value === undefined || value instanceof Unknown;
  return inner && isMissing ? exportsOf(inner, evaluation) : value;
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
  if (file) return exportsOf(file, evaluation);
  return (
    evaluation.host?.folderAt(specifier, at.path) ?? new Unknown(at, SAME_AS.get(name) ?? name)
  );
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
