import type { Framework, FrameworkCode } from './framework.ts';
import {
  ASP_NET,
  ASTRO,
  DJANGO,
  LARAVEL,
  NEXT,
  NUXT,
  RAILS,
  REACT_ROUTER,
  SPRING,
  SVELTE,
  SYMFONY,
} from './shared/places.ts';

/** In the order in which they are named. A row without `load` is only named. */
export const FRAMEWORKS: Framework[] = [
  {
    title: 'Angular',
    enablers: ['@angular/core'],
    load: async () => (await import('./angular.ts')).angular,
  },
  {
    title: 'Astro',
    isUnmapped: true,
    enablers: ['astro'],
    configName: 'astro',
    places: ASTRO,
  },
  { title: 'Electron', enablers: ['electron'] },
  {
    title: 'Express',
    enablers: ['express'],
    load: async () => (await import('./express.ts')).express,
  },
  {
    title: 'Fastify',
    enablers: ['fastify'],
    load: async () => (await import('./fastify.ts')).fastify,
  },
  { title: 'Hono', enablers: ['hono'], load: async () => (await import('./hono.ts')).hono },
  { title: 'Koa', enablers: ['koa'], load: async () => (await import('./koa.ts')).koa },
  {
    title: 'NestJS',
    enablers: ['@nestjs/core'],
    load: async () => (await import('./nest.ts')).nest,
  },
  {
    title: 'Next.js',
    enablers: ['next'],
    configName: 'next',
    places: NEXT,
    load: async () => (await import('./next.ts')).next,
  },
  {
    title: 'Nuxt',
    enablers: ['nuxt'],
    configName: 'nuxt',
    places: NUXT,
    virtualModules: [/^#(app|imports|components|build)(\/|$)/],
    load: async () => (await import('./nuxt.ts')).nuxt,
  },
  {
    title: 'Prisma',
    files: /\.prisma$/,
    enablers: ['@prisma/client'],
    load: async () => (await import('./prisma.ts')).prisma,
  },
  {
    title: 'Drizzle',
    enablers: ['drizzle-orm'],
    load: async () => (await import('./drizzle.ts')).drizzle,
  },
  {
    title: 'TypeORM',
    enablers: ['typeorm'],
    load: async () => (await import('./typeorm.ts')).typeorm,
  },
  {
    title: 'Sequelize',
    enablers: ['sequelize'],
    load: async () => (await import('./sequelize.ts')).sequelize,
  },
  {
    title: 'Mongoose',
    enablers: ['mongoose'],
    load: async () => (await import('./mongoose.ts')).mongoose,
  },
  { title: 'tRPC', enablers: ['@trpc/server'], load: async () => (await import('./trpc.ts')).trpc },
  {
    title: 'GraphQL',
    files: /\.(graphqls?|gql)$/,
    enablers: ['graphql'],
    load: async () => (await import('./graphql.ts')).graphqlInScripts,
  },
  {
    title: 'gRPC',
    files: /\.proto$/,
    enablers: [],
    load: async () => (await import('./grpc.ts')).grpc,
  },
  {
    title: 'Queues of JavaScript',
    enablers: [],
    load: async () => (await import('./script-queues.ts')).scriptQueues,
  },
  {
    title: 'Files of schedules',
    files:
      /(^|\/)(config\/(schedule|recurring|sidekiq(_\w+)?)\.ya?ml|vercel\.json|lib\/tasks\/.*\.rake)$/,
    enablers: [],
    load: async () => (await import('./schedule-files.ts')).scheduleFiles,
  },
  { title: 'React', enablers: ['react'], load: async () => (await import('./react.ts')).react },
  {
    title: 'React Native',
    enablers: ['react-native'],
    platformSuffixes: ['.native', '.ios', '.android', '.web'],
  },
  { title: 'React Router', enablers: [], virtualModules: [/\/\+types\//], places: REACT_ROUTER },
  {
    title: 'Svelte',
    enablers: ['svelte'],
    configName: 'svelte',
    places: SVELTE,
    virtualModules: [/^\$(app|env|service-worker)(\/|$)/, /\/\$types(\.js)?$/],
    load: async () => (await import('./svelte.ts')).svelte,
  },
  { title: 'Vue', enablers: ['vue'], load: async () => (await import('./vue.ts')).vue },
  {
    title: 'Node, Bun and Deno',
    enablers: [],
    load: async () => (await import('./script-hosts.ts')).scriptHosts,
  },

  {
    title: 'Celery',
    enablers: ['celery'],
    load: async () => (await import('./python-queues.ts')).pythonQueues,
  },
  {
    title: 'Django',
    enablers: ['django'],
    places: DJANGO,
    loadsFirst: /\/models(\/__init__)?\.py$/,
    load: async () => (await import('./django/definition.ts')).django,
  },
  {
    title: 'FastAPI',
    enablers: ['fastapi'],
    load: async () => (await import('./fastapi.ts')).fastapi,
  },
  { title: 'Flask', enablers: ['flask'], load: async () => (await import('./flask.ts')).flask },
  {
    title: 'SQLAlchemy',
    enablers: ['sqlalchemy'],
    load: async () => (await import('./sqlalchemy.ts')).sqlalchemy,
  },
  {
    title: 'GraphQL in Python',
    enablers: [],
    load: async () => (await import('./graphql.ts')).graphqlInPython,
  },
  {
    title: 'Settings of Pydantic',
    enablers: [],
    load: async () => (await import('./pydantic.ts')).pydantic,
  },
  { title: 'SQLModel', enablers: ['sqlmodel'] },
  {
    title: 'Hosts of Python',
    enablers: [],
    load: async () => (await import('./python-hosts.ts')).pythonHosts,
  },

  ...Object.entries({
    AdonisJS: ['@adonisjs/core'],
    Elysia: ['elysia'],
    hapi: ['@hapi/hapi'],
    Remix: ['@remix-run/node', '@react-router/node'],
    Bookshelf: ['bookshelf'],
    Objection: ['objection'],
    Litestar: ['litestar'],
    Sanic: ['sanic'],
    Tornado: ['tornado'],
    Sinatra: ['sinatra'],
    Grape: ['grape'],
    Slim: ['slim/slim'],
    Doctrine: ['doctrine/orm'],
    Quarkus: ['quarkus-rest', 'quarkus-resteasy'],
    FastEndpoints: ['FastEndpoints'],
  }).map(([title, enablers]): Framework => ({ title, enablers, isUnmapped: true })),
  { title: 'Actix', isUnmapped: true, enablers: ['actix-web'] },
  { title: 'Axum', isUnmapped: true, enablers: ['axum'] },
  { title: 'Tokio', enablers: ['tokio'] },
  { title: 'Echo', enablers: ['github.com/labstack/echo/v4'] },
  {
    title: 'Gin',
    enablers: ['github.com/gin-gonic/gin'],
    load: async () => (await import('./gin.ts')).gin,
  },
  {
    title: 'chi',
    enablers: ['github.com/go-chi/chi', 'github.com/go-chi/chi/v5'],
    load: async () => (await import('./chi.ts')).chi,
  },
  { title: 'net/http', enablers: [], load: async () => (await import('./go-http.ts')).goHttp },
  {
    title: 'GORM',
    enablers: ['gorm.io/gorm'],
    load: async () => (await import('./go-libraries.ts')).goLibraries,
  },
  {
    title: 'Spring Boot',
    enablers: [
      'spring-boot-starter',
      'spring-boot-starter-web',
      'spring-boot-starter-webmvc',
      'spring-boot-starter-webflux',
    ],
    places: SPRING,
    load: async () => (await import('./spring.ts')).spring,
  },
  {
    title: 'JPA',
    enablers: ['spring-boot-starter-data-jpa', 'hibernate-core'],
    load: async () => (await import('./jpa.ts')).jpa,
  },
  {
    title: 'Laravel',
    enablers: ['laravel/framework'],
    places: LARAVEL,
    load: async () => (await import('./laravel/definition.ts')).laravel,
  },
  { title: 'Symfony', isUnmapped: true, enablers: ['symfony/framework-bundle'], places: SYMFONY },
  {
    title: 'Rails',
    enablers: ['rails', 'railties'],
    places: RAILS,
    load: async () => (await import('./rails/definition.ts')).rails,
  },
  {
    title: 'ASP.NET',
    files: /(^|\/)Pages\/.*\.cshtml$/,
    enablers: ['Microsoft.NET.Sdk.Web'],
    places: ASP_NET,
    load: async () => (await import('./asp-net/definition.ts')).aspNet,
  },
  {
    title: 'Entity Framework',
    enablers: ['Microsoft.EntityFrameworkCore', 'Microsoft.EntityFrameworkCore.Design'],
    load: async () => (await import('./entity-framework.ts')).entityFramework,
  },
];

export async function loadFrameworkCode(
  isWanted: (framework: Framework) => boolean,
): Promise<(FrameworkCode & Pick<Framework, 'title'>)[]> {
  return Promise.all(
    FRAMEWORKS.filter(isWanted).flatMap(
      ({ title, load }) => load?.().then((code) => ({ ...code, title })) ?? [],
    ),
  );
}
