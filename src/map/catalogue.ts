/** The kinds of file that a newcomer should know of, each with the patterns of its paths. */
const CATALOGUE: Record<string, RegExp[]> = {
  READMEs: [/(^|\/)readme(\.\w+)?$/i],
  Guides: [
    /(^|\/)(contributing|architecture|development|deployment|security)\.(md|rst)$/i,
    /(^|\/)(agents|claude)\.(md|rst)$/i,
  ],
  'Decision records': [/(^|\/)(adrs?|decisions|rfcs)\/.*\.(md|rst)$/i],
  'API schemas': [/(^|\/|\.)(openapi|swagger)[^/]*\.(json|ya?ml)$/i, /\.(graphqls?|gql|proto)$/i],
  Migrations: [
    /(^|\/)(migrations?|migrate|alembic\/versions)\/.*\d{3}.*\.(sql|py|[jt]s|rb|php)$/,
    /(^|\/)alembic\/versions\/.*\.py$/,
  ],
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
