const MIGRATIONS = [
  /(^|\/)(\w*migrations?|migrate|post_migrate|db\/data|drizzle|changelog)\/.*(\d{3}|\bV\d).*\.(sql|py|[cm]?[jt]s|rb|php|go|java|xml|(?<!Designer\.)cs)$/i,
  /(^|\/)(alembic|migrations?)\/versions\/.*\.py$/,
];

export function isMigration(path: string): boolean {
  return MIGRATIONS.some((pattern) => pattern.test(path));
}

/** The kinds of file that a newcomer should know of, each with the patterns of its paths. */
const CATALOGUE: Record<string, RegExp[]> = {
  READMEs: [/(^|\/)readme(\.\w+)?$/i],
  Guides: [
    /(^|\/)(contributing|architecture|development|deployment|security)\.(md|rst)$/i,
    /(^|\/)(agents|claude)\.(md|rst)$/i,
  ],
  'Decision records': [/(^|\/)(adrs?|decisions|rfcs)\/.*\.(md|rst)$/i],
  'API schemas': [/(^|\/|\.)(openapi|swagger)[^/]*\.(json|ya?ml)$/i, /\.(graphqls?|gql|proto)$/i],
  Migrations: MIGRATIONS,
  CI: [
    /^\.github\/workflows\/.*\.ya?ml$/,
    /^(\.gitlab-ci\.yml|\.circleci\/config\.yml|Jenkinsfile|azure-pipelines\.yml)$/,
  ],
  Infrastructure: [
    /(^|\/)(Dockerfile[^/]*|(docker-)?compose[^/]*\.ya?ml)$/,
    /(^|\/)(Chart\.yaml|kustomization\.yaml|serverless\.ya?ml)$/,
    /(^|\/)((fly|netlify|wrangler)\.toml|vercel\.json|Procfile)$|\.tf$/,
  ],
};

export function catalogueOf(files: readonly string[]): { kind: string; paths: string[] }[] {
  return Object.entries(CATALOGUE).flatMap(([kind, patterns]) => {
    const paths = files.filter((path) => patterns.some((pattern) => pattern.test(path)));
    return paths.length > 0 ? [{ kind, paths }] : [];
  });
}
