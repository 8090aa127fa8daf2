import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';

export const angular: FrameworkCode = {
  language: javascript,
  starts: {
    hint: /bootstrapApplication/,
    calls: [{ kind: 'browser', callee: 'bootstrapApplication' }],
  },
};
