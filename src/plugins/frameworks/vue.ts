import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';

export const vue: FrameworkCode = {
  language: javascript,
  starts: {
    hint: /\.mount\(/,
    calls: [{ kind: 'browser', callee: /^(createApp\(\).*|app)\.mount$/ }],
  },
};
