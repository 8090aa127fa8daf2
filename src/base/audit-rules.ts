/** The rules that only `audit` has. */
export const AUDIT_RULES = {
  bottleneck: { title: 'Bottleneck', description: 'A complex file uses many files, and many use it.' },
  'untested-hotspot': { title: 'Untested hotspot', description: 'No test imports a complex file that often changes.' },
  'fix-on-fix': { title: 'Fix on fix', description: 'Fixes to a file keep following one another within days.' },
  'hidden-coupling': {
    title: 'Hidden coupling',
    description: 'Two files change together, and neither imports the other.',
  },
  'knowledge-silo': { title: 'Knowledge silo', description: 'One person makes nearly all changes to a complex file.' },
  orphan: { title: 'Orphan file', description: 'No file imports it or names it.' },
  'unused-export': { title: 'Unused export', description: 'Nothing in the repository has its name.' },
  'todo-density': { title: 'Many TODOs', description: 'A file is dense with TODO or FIXME comments.' },
  'suppressed-checks': {
    title: 'Many suppressed checks',
    description: 'A file is dense with comments that switch checks off.',
  },
  'undeclared-dependency': {
    title: 'Undeclared dependency',
    description: 'A package is imported, and only installed by way of another.',
  },
  'unused-dependency': { title: 'Unused dependency', description: 'No file of the package names it.' },
  advisory: { title: 'Advisory', description: 'npm knows of a vulnerability in a locked version.' },
  'outdated-major': { title: 'Outdated major version', description: 'A newer major version is out.' },
  eval: { title: 'Input run as code', description: 'Input from a request reaches eval or the like.' },
  'shell-injection': { title: 'Input in a shell', description: 'Input from a request reaches a shell command.' },
  'sql-injection': { title: 'Input in SQL', description: 'Input from a request is built into the text of a query.' },
  'tls-off': { title: 'TLS checks off', description: 'Certificates are not checked.' },
  'weak-hash': { title: 'Weak hash', description: 'A secret is hashed with MD5 or SHA-1.' },
  'committed-key': { title: 'Committed key', description: 'A file holds a private key or an access token.' },
};
