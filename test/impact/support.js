import { Repo } from '../support/repo.js';

/** Commits `files` and makes the edit. By default that turns each `BEFORE` into `AFTER`. */
export function edited(files, edit) {
  const marked = Object.entries(files).filter(([, text]) => String(text).includes('BEFORE'));
  return Repo.create(files).write(
    edit ??
      Object.fromEntries(marked.map(([path, text]) => [path, text.replace('BEFORE', 'AFTER')])),
  );
}

export function impactOf(files, edit, options) {
  return edited(files, edit).run('impact', { base: 'HEAD', ...options });
}

export const testsIn = ({ tests }) => tests.map(({ path }) => path).sort();

export const testsOf = async (...args) => testsIn(await impactOf(...args));

export const usersOf = ({ dependents }) =>
  dependents
    .filter(({ passesOn }) => !passesOn)
    .map(({ path }) => path)
    .sort();

export const testOf = (name, specifier) =>
  `import { ${name} } from '${specifier}';\ntest('${name}', () => ${name}());\n`;

export const pyTestOf = (name, module) =>
  `from ${module} import ${name}\n\ndef test_${name}():\n    assert ${name}()\n`;
