import { python } from '../languages/python/definition.ts';
import type { FrameworkCode } from './framework.ts';

/** The servers, schedulers and serverless hosts that start Python, whatever framework it uses. */
export const pythonHosts: FrameworkCode = {
  language: python,
  starts: {
    hint: /uvicorn|\.listen\(|scheduled_job/,
    calls: [
      { kind: 'server', callee: /^(uvicorn\.run|(app|server)\.listen)$/ },
      { kind: 'scheduled job', callee: /^\w+\.scheduled_job$/, anywhere: true },
    ],
  },
  startsByText: [{ kind: 'serverless handler', pattern: /^(async )?def \w*handler\(event\b/m }],
};
