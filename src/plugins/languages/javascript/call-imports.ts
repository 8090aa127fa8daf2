import type { ImportExpression, Node } from 'oxc-parser';
import type { EdgeKind, ImportFact } from '../facts.ts';
import { globFor, HOLE, pathText } from './path-expressions.ts';
import { scopeDeclaring } from './scopes.ts';
import {
  type Call,
  dottedName,
  keyName,
  propertyValue,
  stringValue,
  stringValues,
  unwrap,
} from './syntax.ts';

/** An import without its line, or `computed` where only the running program knows the target. */
export type Found = Omit<ImportFact, 'line'> | 'computed';

export interface Site {
  /** Outermost first, without the call itself. */
  ancestors: readonly Node[];
  /** Whether the code runs while the module loads. */
  atLoad: boolean;
}

type Reader = (call: Call, site: Site) => Found[];

const readRequire: Reader = (call, site) => {
  if (call.arguments.length !== 1 || isHomeMadeRequire(site.ancestors)) return [];
  const names = namesTaken(call, site.ancestors);
  return targets(call.arguments[0], {
    kind: site.atLoad ? 'load' : 'deferred',
    names,
    via: 'require',
  });
};

/** The file is located, to be read or started some other way. */
const readLocation: Reader = (call) =>
  targets(call.arguments[0], { kind: 'asset', names: [], optional: true }).filter(isKnown);

const readWorker: Reader = (call) => {
  // A plain string is relative to the page or to the working directory, which is often but not
  // always the file.
  const plain = stringValue(call.arguments[0]) !== undefined;
  return targets(call.arguments[0], {
    kind: 'deferred',
    names: [],
    via: 'path',
    ...(plain && { optional: true }),
  }).filter(isKnown);
};

/**
 * `new URL(…, import.meta.url)` or `path.join(__dirname, …)`, where it names a file and no other
 * reader has it.
 */
const readOwnPath: Reader = (call, { ancestors }) => {
  const user = ancestors.findLast(
    (node) => node.type !== 'MemberExpression' && !/URL(ToPath)?$/.test(calleeOf(node)),
  );
  const alreadyRead =
    user?.type === 'ImportExpression' || (user !== undefined && READERS.has(calleeOf(user)));
  if (alreadyRead || !/^\..*\.\w+([?#].*)?$/.test(pathText(call))) return [];
  return targets(call, { kind: 'asset', names: [], via: 'path', optional: true }).filter(isKnown);
};

const readMock: Reader = (call) => {
  const specifier = stringValue(call.arguments[0]);
  return specifier ? [{ specifier, kind: 'deferred', names: ['*'], optional: true }] : [];
};

const readGlob =
  (eagerByName: boolean): Reader =>
  ({ arguments: [first, options] }) => {
    const patterns = stringValues(first);
    if (patterns.length === 0) return ['computed'];
    const eager = propertyValue(options, 'eager');
    const query =
      stringValue(propertyValue(options, 'query') ?? propertyValue(options, 'as')) ?? '';
    let kind: EdgeKind =
      eagerByName || (eager?.type === 'Literal' && eager.value === true) ? 'load' : 'deferred';
    if (/\b(raw|url|inline)\b/.test(query)) kind = 'asset';
    const names = [stringValue(propertyValue(options, 'import')) ?? '*'];
    return [{ specifier: patterns.join(', '), kind, names, glob: { patterns } }];
  };

/** webpack bundles every match, and the code then loads those that it asks for. */
const readContext: Reader = ({ arguments: [first, deep, test] }) => {
  const folder = stringValue(first)?.replace(/\/$/, '');
  if (folder === undefined) return ['computed'];
  const patterns = [
    deep?.type === 'Literal' && deep.value === false ? `${folder}/*` : `${folder}/**`,
  ];
  const filter =
    test && 'regex' in test ? { source: test.regex.pattern, flags: test.regex.flags } : undefined;
  return [
    {
      specifier: folder,
      kind: 'deferred',
      names: ['*'],
      glob: { patterns, ...(filter && { filter }) },
    },
  ];
};

/** Angular's decorator names the component's template and styles. */
const readComponent: Reader = ({ arguments: [options] }, { ancestors }) =>
  (ancestors.at(-1)?.type === 'Decorator' ? ['templateUrl', 'styleUrl', 'styleUrls'] : [])
    .flatMap((key) => stringValues(propertyValue(options, key)))
    .map((specifier) => ({ specifier, kind: 'asset', names: [], via: 'path', optional: true }));

const READERS = new Map<string, Reader>([
  ['require', readRequire],
  ['module.require', readRequire],
  ['require.resolve', readLocation],
  ['import.meta.resolve', readLocation],
  ['Worker', readWorker],
  ['SharedWorker', readWorker],
  ['window.Worker', readWorker],
  ['navigator.serviceWorker.register', readWorker],
  ['fork', readWorker],
  ['child_process.fork', readWorker],
  ['URL', readOwnPath],
  ['path.join', readOwnPath],
  ['path.resolve', readOwnPath],
  ['join', readOwnPath],
  ['resolve', readOwnPath],
  ['import.meta.glob', readGlob(false)],
  ['import.meta.globEager', readGlob(true)],
  ['Astro.glob', readGlob(false)],
  ['require.context', readContext],
  ['Component', readComponent],
  ...[
    'vi.mock',
    'vi.doMock',
    'vi.importActual',
    'jest.mock',
    'jest.doMock',
    'jest.requireActual',
  ].map((name): [string, Reader] => [name, readMock]),
]);

/** Calls are the most common node, and their last name rules out nearly all of them at no cost. */
const LAST_NAMES = new Set(
  [...READERS.keys()].map((name) => name.slice(name.lastIndexOf('.') + 1)),
);

export function callReader(call: Call): Reader | undefined {
  const last = call.callee.type === 'MemberExpression' ? call.callee.property : call.callee;
  return last.type === 'Identifier' && LAST_NAMES.has(last.name)
    ? READERS.get(dottedName(call.callee))
    : undefined;
}

export function readImportExpression(node: ImportExpression, { ancestors, atLoad }: Site): Found[] {
  // A module waits for its own top-level `await`, but not for one inside an async function that it
  // calls.
  const awaited = ancestors.at(-1)?.type === 'AwaitExpression';
  const blocks =
    awaited && atLoad && !ancestors.some((ancestor) => 'async' in ancestor && ancestor.async);
  const names = awaited ? namesTaken(ancestors.at(-1) as Node, ancestors.slice(0, -1)) : ['*'];
  return targets(node.source, { kind: blocks ? 'load' : 'deferred', names });
}

function calleeOf(node: Node): string {
  return node.type === 'CallExpression' || node.type === 'NewExpression'
    ? dottedName(node.callee)
    : '';
}

function isKnown(found: Found): boolean {
  return found !== 'computed';
}

function targets(
  argument: Node | undefined,
  fact: Omit<ImportFact, 'line' | 'specifier'>,
): Found[] {
  const node = argument && unwrap(argument);
  if (node?.type === 'ConditionalExpression')
    return [...targets(node.consequent, fact), ...targets(node.alternate, fact)];
  const specifier = pathText(node);
  if (!specifier.includes(HOLE)) return specifier === '' ? [] : [{ specifier, ...fact }];
  const pattern = globFor(specifier);
  if (!pattern) return ['computed'];
  // Which of the matches is loaded is unknown, so none of them may count toward a cycle.
  const kind = fact.kind === 'load' ? 'deferred' : fact.kind;
  return [
    { ...fact, specifier: specifier.replace(/\0+/g, '*'), kind, glob: { patterns: [pattern] } },
  ];
}

/**
 * Bundles define a `require` of their own. One from `createRequire`, or AMD's parameter, is the
 * real thing.
 */
function isHomeMadeRequire(ancestors: readonly Node[]): boolean {
  const scope = scopeDeclaring('require', ancestors);
  if (!scope) return false;
  if (scope.type !== 'Program' && scope.type !== 'BlockStatement') {
    const caller = ancestors[ancestors.indexOf(scope) - 1];
    return (
      'params' in scope &&
      scope.params.length > 0 &&
      (caller === undefined || calleeOf(caller) !== 'define')
    );
  }
  return scope.body.some((statement) => {
    if (statement.type === 'FunctionDeclaration') return statement.id?.name === 'require';
    if (statement.type !== 'VariableDeclaration') return false;
    return statement.declarations.some(
      ({ id, init }) => keyName(id) === 'require' && init?.type.includes('Function'),
    );
  });
}

/** The names that the surrounding code takes from a module object. */
function namesTaken(module: Node, ancestors: readonly Node[]): string[] {
  const parent = ancestors.at(-1);
  if (parent?.type === 'ExpressionStatement') return [];
  if (parent?.type === 'MemberExpression' && parent.object === module)
    return [keyName(parent.property, parent.computed) ?? '*'];
  if (parent?.type !== 'VariableDeclarator' || parent.id.type !== 'ObjectPattern') return ['*'];
  return parent.id.properties.map(
    (part) => (part.type === 'Property' && keyName(part.key, part.computed)) || '*',
  );
}
