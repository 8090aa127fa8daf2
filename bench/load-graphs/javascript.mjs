// Writes a plan as ES modules or as CommonJS. `use` throws on `undefined`, and `later` runs a
// function once everything has loaded. The runner provides both, so the analysis cannot see them.
import { BARREL } from './plan.mjs';

const TOUCHES = {
  value: [(it) => `use(${it})`, (it) => `${it}.size`, (it) => `use(${it}.size)`],
  function: [(it) => `${it}()`, (it) => `use(${it})`, (it) => `${it}.call(null)`],
  class: [
    (it) => `new ${it}()`,
    (it) => `new ${it}().run()`,
    (it) => `${it}.make()`,
    (it) => `new ${it}().size`,
  ],
};

const VALUES = [
  (code) => `{ size: 1, part: ${code} }`,
  (code) => `(() => { ${code}; return { size: 1 }; })()`,
  (code) => `{ size: [1, 2].map(() => ${code}).length }`,
  (code) => `{ size: 1, run() { return ${code}; } }`,
  (code) => `{ get size() { ${code}; return 1; } }`,
  (code) => `(later(() => ${code}), { size: 1 })`,
  (code) => `(() => { try { ${code}; } catch {} return { size: 1 }; })()`,
  (code) => `{ size: 1, part: false && ${code} }`,
  (code) => `{ size: 1, part: process.env.NEVER_SET ? ${code} : 0 }`,
  (code) => `((run) => ({ size: 1, part: run() }))(() => ${code})`,
  (code) => `((run) => ({ size: 1, run }))(() => ${code})`,
  (code) => `((now) => { if (!now) return { size: 1 }; ${code}; return { size: 2 }; })(false)`,
  (code) => `(() => { for (const turn of [1]) ${code}; return { size: 1 }; })()`,
];

const FUNCTIONS = [
  (name, code) => `function ${name}() { ${code}; return 1; }`,
  (name, code) => `function ${name}(given = ${code}) { return 1; }`,
  (name, code) => `function ${name}() { return () => ${code}; }`,
  (name, code) => `const ${name} = () => { ${code}; return 1; };`,
  (name, code) => `var ${name} = function () { ${code}; return 1; };`,
];

const CLASS_PARTS = [
  (code) => `static part = ${code};`,
  (code) => `static { ${code}; }`,
  (code) => `part = ${code};`,
  (code) => `constructor() { ${code}; }`,
  (code) => `run() { return ${code}; }`,
  (code) => `static make() { return ${code}; }`,
  (code) => `get size() { return ${code}; }`,
  (code) => `other() { return ${code}; }`,
];

function declaration({ name, kind, uses }, referTo, random) {
  const code = uses ? random.pick(TOUCHES[uses.kind])(referTo(uses)) : '1';
  if (kind === 'function') return random.pick(FUNCTIONS)(name, code);
  if (kind === 'value')
    return `${random.pick(['const', 'const', 'let', 'var'])} ${name} = ${random.pick(VALUES)(code)};`;
  if (uses?.kind === 'class' && random.chance(0.6))
    return `class ${name} extends ${referTo(uses)} {}`;
  return `class ${name} { run() {} static make() {} ${random.pick(CLASS_PARTS)(code)} }`;
}

function esModule({ imports, definitions }, random) {
  const references = new Map();
  const statements = imports.map(({ from, definition }, at) => {
    if (!definition) return `import './${from}.js';`;
    const { name } = definition;
    const [reference, clause] = random.pick([
      [name, `{ ${name} }`],
      [name, `{ ${name} }`],
      [`as${at}`, `{ ${name} as as${at} }`],
      [`all${at}.${name}`, `* as all${at}`],
    ]);
    references.set(definition, reference);
    return `import ${clause} from './${from}.js';`;
  });
  const referTo = (definition) => references.get(definition) ?? definition.name;
  const body = definitions.map((definition) => {
    const text = declaration(definition, referTo, random);
    return random.chance(0.7) ? `export ${text}` : `${text}\nexport { ${definition.name} };`;
  });
  return [
    ...(random.chance(0.15) ? [...body, ...statements] : [...statements, ...body]),
    'export {};',
  ];
}

function commonJsModule({ imports, definitions }, random) {
  const references = new Map();
  const requires = imports.flatMap(({ from, definition }, at) => {
    const call = `require('./${from}.js')`;
    if (!definition) return { text: `${call};` };
    const { name } = definition;
    const [reference, text] = random.pick([
      [name, `const { ${name} } = ${call};\nlater(() => use(${name}));`],
      [`all${at}.${name}`, `const all${at} = ${call};`],
      [`all${at}.${name}`, `const all${at} = ${call};`],
      [`(${call}.${name})`, ''],
    ]);
    references.set(definition, reference);
    return { text, definition };
  });
  const referTo = (definition) => references.get(definition) ?? definition.name;
  const exportsAtEnd = random.chance(0.35);
  const body = definitions.map((definition) => {
    const { name } = definition;
    const target = random.pick(['exports', 'module.exports']);
    const text = declaration(definition, referTo, random);
    return {
      text: exportsAtEnd ? text : `${text}\n${target}.${name} = ${name};`,
      uses: definition.uses,
    };
  });
  const last = exportsAtEnd
    ? [`module.exports = { ${definitions.map(({ name }) => name).join(', ')} };`]
    : [];
  return [...withImportsPlaced(requires, body, random), ...last];
}

/** Most imports stand at the top. Some stand just above their first use, or at the end. */
export function withImportsPlaced(imports, body, random) {
  const placed = [...body];
  const atTop = [];
  for (const statement of imports) {
    const firstUse = placed.findIndex(({ uses }) => uses && uses === statement.definition);
    if (random.chance(0.7)) atTop.push(statement);
    else placed.splice(firstUse === -1 ? placed.length : firstUse, 0, statement);
  }
  return [...atTop, ...placed].map(({ text }) => text);
}

function esBarrelLine({ name, definitions }, random) {
  const names = definitions.map((definition) => definition.name).join(', ');
  return `export ${random.pick(['*', `{ ${names} }`])} from './${name}.js';`;
}

function commonJsBarrelLine({ name, definitions }) {
  const copies = definitions.map(
    (each) =>
      `exports.${each.name} = ${name}.${each.name};\nlater(() => use(exports.${each.name}));`,
  );
  return [`const ${name} = require('./${name}.js');`, ...copies].join('\n');
}

export function javaScriptFiles({ modules, barrel, entryLoads }, name, isEs, random) {
  const load = (module) => (isEs ? `import './${module}.js';` : `require('./${module}.js');`);
  const files = {
    'package.json': [JSON.stringify({ name, type: isEs ? 'module' : 'commonjs', main: 'main.js' })],
    'main.js': entryLoads.map(load),
  };
  for (const module of modules)
    files[`${module.name}.js`] = (isEs ? esModule : commonJsModule)(module, random);
  if (barrel)
    files[`${BARREL}.js`] = barrel.map((module) =>
      (isEs ? esBarrelLine : commonJsBarrelLine)(module, random),
    );
  return files;
}
