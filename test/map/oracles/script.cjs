// Prints the routes that a framework of JavaScript has for the application in the current folder.
const { subscribe } = require('node:diagnostics_channel');
const { createRequire } = require('node:module');
const { resolve } = require('node:path');

const load = createRequire(resolve('main.js'));
const each = (methods, path) => [methods].flat().map((method) => `${method} ${path}`);
const ofExpress = (application) =>
  load('express-list-endpoints')(application).flatMap(({ methods, path }) => each(methods, path));

const TABLES = {
  express: () => ofExpress(load('./main.js')),
  async fastify() {
    const routes = [];
    subscribe('fastify.initialization', ({ fastify }) =>
      fastify.addHook('onRoute', ({ method, url }) => routes.push(...each(method, url))),
    );
    await load('./main.js').ready();
    return routes;
  },
  hono: () => load('./main.js').routes.flatMap(({ method, path }) => each(method, path)),
  koa: () =>
    load('./main.js')
      .middleware.flatMap(({ router }) => router.stack)
      .flatMap(({ methods, path }) => each(methods, path)),
  async nest() {
    const { transpile } = require('typescript');
    const { readFileSync, writeFileSync } = require('node:fs');
    const options = { module: 'commonjs', target: 'es2022', experimentalDecorators: true };
    for (const name of ['main', 'controllers'])
      writeFileSync(`${name}.js`, transpile(readFileSync(`${name}.ts`, 'utf8'), options));
    const application = await (await load('./main.js').start()).init();
    return ofExpress(application.getHttpAdapter().getInstance());
  },
  trpc: () =>
    Object.entries(load('./main.js')._def.procedures).map(
      ([name, { _def }]) => `${_def.type.toUpperCase()} ${name}`,
    ),
};

void Promise.resolve(TABLES[process.argv[2]]()).then((routes) => console.log(routes.join('\n')));
