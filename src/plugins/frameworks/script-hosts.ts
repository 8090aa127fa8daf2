import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';

/**
 * The servers, schedulers and serverless hosts that start JavaScript, whatever framework it uses.
 */
export const scriptHosts: FrameworkCode = {
  language: javascript,
  starts: {
    hint: /\.listen\(|serve\(|[Cc]ron/,
    calls: [
      { kind: 'server', callee: /^(app|server|fastify|\w*\.?createServer\(\))\.listen$/ },
      { kind: 'server', callee: /^(Bun|Deno)\.serve$/ },
      {
        kind: 'scheduled job',
        callee: /^(cron\.schedule|CronJob|Cron|Deno\.cron)$/,
        anywhere: true,
      },
    ],
  },
  startsByText: [
    {
      kind: 'serverless handler',
      pattern: /^(export const |(module\.)?exports\.)handler\b.*\(\s*_?event\b/m,
    },
    { kind: 'serverless handler', pattern: /^export (async )?function handler\(\s*_?event\b/m },
  ],
};
