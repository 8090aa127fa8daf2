import type { Language } from '../language.ts';

export const python: Language = {
  fileTypes: [
    { name: 'Python', extensions: ['.py'], dialect: 'python' },
    { name: 'Python', extensions: ['.pyi'] },
  ],
  loadReader: async () => (await import('./reader.ts')).pythonReader(),
  loadResolver: async () => (await import('./resolver.ts')).pythonResolver,
  manifests: [
    'pytest.toml',
    '.pytest.toml',
    'pytest.ini',
    '.pytest.ini',
    'pyproject.toml',
    'tox.ini',
    'setup.cfg',
  ],
  followsNames: true,
  loading: { hasAsyncImports: false },
  testNames: [/(^|\/)(test_[^/]*|tests)\.py$/, /_(test|spec)\.py$/],
  mainFiles: ['__main__.py', 'manage.py'],
  folderComment: { files: ['__init__.py'], pattern: /^\s*""".*?"""/s },
  environmentVariable:
    /(?<!request\.)\b(?:environ(?:\.(?:get|setdefault)\(|\[)|(?:getenv|env(?:\.\w+)?)\()\s*['"](?<name>[A-Z][A-Z\d_]+)['"]/g,
  toolConfigs: ['ruff.toml', '.ruff.toml'],
  importsAreExports: { packageFile: '__init__.py' },
};
