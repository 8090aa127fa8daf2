import type { Framework } from './framework.ts';

/** In the order in which they are named. A row without `load` is only named. */
export const FRAMEWORKS: Framework[] = [
  {
    title: 'Angular',
    enablers: ['@angular/core'],
    load: async () => (await import('./angular.ts')).angular,
  },
  {
    title: 'Astro',
    enablers: ['astro'],
    configName: 'astro',
    startsByPlace: /^src\/(pages\/|middleware\b)/,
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
  { title: 'Koa', enablers: [], load: async () => (await import('./koa.ts')).koa },
  {
    title: 'NestJS',
    enablers: ['@nestjs/core'],
    load: async () => (await import('./nest.ts')).nest,
  },
  {
    title: 'Next.js',
    enablers: ['next'],
    configName: 'next',
    startsByPlace:
      /^(src\/)?(pages\/|(middleware|proxy|instrumentation[\w-]*)\.|app\/(.*\/)?(page|layout|template|loading|default|route|(global-)?(error|not-found)|sitemap|robots|manifest|\w+-image)\.)/,
    load: async () => (await import('./next.ts')).next,
  },
  {
    title: 'Nuxt',
    enablers: ['nuxt'],
    configName: 'nuxt',
    startsByPlace: /^((app|src)\/)?((pages|layouts|plugins|middleware|server)\/|(app|error)\.vue$)/,
    virtualModules: [/^#(app|imports|components|build)(\/|$)/],
    load: async () => (await import('./nuxt.ts')).nuxt,
  },
  { title: 'Prisma', enablers: ['@prisma/client'] },
  { title: 'React', enablers: ['react'], load: async () => (await import('./react.ts')).react },
  {
    title: 'React Native',
    enablers: ['react-native'],
    platformSuffixes: ['.native', '.ios', '.android', '.web'],
  },
  { title: 'React Router', enablers: [], virtualModules: [/\/\+types\//] },
  {
    title: 'Svelte',
    enablers: ['svelte'],
    configName: 'svelte',
    startsByPlace: /^src\/(routes\/(.*\/)?\+|hooks\.|params\/|service-worker)/,
    virtualModules: [/^\$(app|env|service-worker)(\/|$)/, /\/\$types(\.js)?$/],
    load: async () => (await import('./svelte.ts')).svelte,
  },
  { title: 'Vue', enablers: ['vue'], load: async () => (await import('./vue.ts')).vue },
  {
    title: 'Node, Bun and Deno',
    enablers: [],
    load: async () => (await import('./script-hosts.ts')).scriptHosts,
  },

  { title: 'Celery', enablers: ['celery'], load: async () => (await import('./celery.ts')).celery },
  {
    title: 'Django',
    enablers: ['django'],
    loadsByPlace:
      /\/((admin|apps|models)\.py$|(admin|migrations|templatetags|management\/commands)\/)/,
    loadsFirst: /\/models(\/__init__)?\.py$/,
    load: async () => (await import('./django.ts')).django,
  },
  {
    title: 'FastAPI',
    enablers: ['fastapi'],
    load: async () => (await import('./fastapi.ts')).fastapi,
  },
  { title: 'Flask', enablers: ['flask'], load: async () => (await import('./flask.ts')).flask },
  { title: 'SQLAlchemy', enablers: ['sqlalchemy'] },
  { title: 'SQLModel', enablers: ['sqlmodel'] },
  {
    title: 'Hosts of Python',
    enablers: [],
    load: async () => (await import('./python-hosts.ts')).pythonHosts,
  },

  { title: 'Actix', enablers: ['actix-web'] },
  { title: 'Axum', enablers: ['axum'] },
  { title: 'Tokio', enablers: ['tokio'] },
  { title: 'Echo', enablers: ['github.com/labstack/echo/v4'] },
  { title: 'Gin', enablers: ['github.com/gin-gonic/gin'] },
  {
    title: 'Spring Boot',
    enablers: [
      'spring-boot-starter',
      'spring-boot-starter-web',
      'spring-boot-starter-webmvc',
      'spring-boot-starter-webflux',
    ],
  },
  { title: 'Laravel', enablers: ['laravel/framework'] },
  { title: 'Symfony', enablers: ['symfony/framework-bundle'] },
];
