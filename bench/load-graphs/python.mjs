// Writes a plan as a Python package. The barrel is the package's `__init__.py`.
import { withImportsPlaced } from './javascript.mjs';
import { BARREL } from './plan.mjs';

const TOUCHES = {
  value: [(it) => it, (it) => `len(${it})`],
  function: [(it) => `${it}()`, (it) => it],
  class: [
    (it) => `${it}()`,
    (it) => `${it}().run()`,
    (it) => `${it}.make()`,
    (it) => `${it}().size`,
  ],
};

const VALUES = [
  (name, code) => `${name} = [${code}]`,
  (name, code) => `${name} = [${code} for turn in (1, 2)]`,
  (name, code) => `${name} = [lambda: ${code}]`,
  (name, code) => `${name} = [(lambda: ${code})()]`,
  (name, code) => `${name} = {"part": ${code}}`,
  (name, code) => `${name} = f"{${code}}"`,
  (name, code) => `${name}: ${code} = []`,
  (name, code) => `${name} = []\nif TYPE_CHECKING:\n    ${code}`,
  (name, code) => `${name} = []\nif __name__ == "__main__":\n    ${code}`,
  (name, code) => `${name} = []\nif os.environ.get("NEVER_SET"):\n    ${code}`,
  (name, code) => `${name} = []\nfor turn in [1]:\n    ${code}`,
];

const FUNCTIONS = [
  (name, code) => `def ${name}():\n    return ${code}`,
  (name, code) => `def ${name}(given=${code}):\n    return 1`,
  (name, code) => `def ${name}(given: ${code} = 1):\n    return 1`,
  (name, code) => `def ${name}():\n    return lambda: ${code}`,
  (name, code) => `def ${name}():\n    yield ${code}`,
  (name, code) =>
    `def wrap(run):\n    ${code}\n    return run\n@wrap\ndef ${name}():\n    return 1`,
];

const CLASS_PARTS = [
  (code) => `part = ${code}`,
  (code) => `def __init__(self):\n        self.part = ${code}`,
  (code) => `def run(self):\n        return ${code}`,
  (code) => `@classmethod\n    def make(cls):\n        return ${code}`,
  (code) => `@property\n    def size(self):\n        return ${code}`,
  (code) => `def other(self):\n        return ${code}`,
];

const EVERY_CLASS = 'size = 1\n    def run(self): pass\n    @staticmethod\n    def make(): pass';

function definitionText({ name, kind, uses }, referTo, random) {
  const code = uses ? random.pick(TOUCHES[uses.kind])(referTo(uses)) : '1';
  if (kind === 'value') return random.pick(VALUES)(name, code);
  if (kind === 'function') return random.pick(FUNCTIONS)(name, code);
  if (uses?.kind === 'class' && random.chance(0.6))
    return `class ${name}(${referTo(uses)}):\n    pass`;
  return `class ${name}:\n    ${EVERY_CLASS}\n    ${random.pick(CLASS_PARTS)(code)}`;
}

/** Each way is how the code refers to the name, and the statement that allows it. */
function waysToImport(pack, { from, definition: { name } }, at) {
  if (from === BARREL) {
    return [
      [name, `from . import ${name}`],
      [`${pack}.${name}`, `import ${pack}`],
    ];
  }
  return [
    [name, `from .${from} import ${name}`],
    [name, `from ${pack}.${from} import ${name}`],
    [`${from}.${name}`, `from . import ${from}`],
    [`${from}.${name}`, `from ${pack} import ${from}`],
    [`${pack}.${from}.${name}`, `import ${pack}.${from}`],
    [`as${at}.${name}`, `import ${pack}.${from} as as${at}`],
    [name, `from .${from} import *`],
    [`get_${name}()`, `def get_${name}():\n    from .${from} import ${name}\n    return ${name}`],
  ];
}

function moduleLines({ imports, definitions }, pack, random) {
  const references = new Map();
  const statements = imports.map((wanted, at) => {
    const { from, definition } = wanted;
    if (!definition) return { text: `import ${pack}.${from}` };
    const [reference, text] = random.pick(waysToImport(pack, wanted, at));
    references.set(definition, reference);
    return { text, definition };
  });
  const referTo = (definition) => references.get(definition) ?? definition.name;
  const body = definitions.map((definition) => ({
    text: definitionText(definition, referTo, random),
    uses: definition.uses,
  }));
  const future = random.chance(0.3) ? ['from __future__ import annotations'] : [];
  return [
    ...future,
    'import os',
    'from typing import TYPE_CHECKING',
    ...withImportsPlaced(statements, body, random),
  ];
}

export function pythonFiles({ modules, barrel = [], entryLoads }, pack, random) {
  const offered = barrel.filter(({ definitions }) => definitions.length > 0);
  const files = {
    'pyproject.toml': [
      '[project]',
      `name = "${pack}"`,
      '[project.scripts]',
      `run = "${pack}.main:run"`,
    ],
    [`${pack}/__init__.py`]: offered.map(
      ({ name, definitions }) =>
        `from .${name} import ${definitions.map((each) => each.name).join(', ')}`,
    ),
    [`${pack}/main.py`]: entryLoads
      .filter((name) => name !== BARREL)
      .map((name) => `from . import ${name}`),
  };
  for (const module of modules)
    files[`${pack}/${module.name}.py`] = moduleLines(module, pack, random);
  return files;
}
