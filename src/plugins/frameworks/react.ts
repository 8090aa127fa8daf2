import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';

export const react: FrameworkCode = {
  language: javascript,
  starts: {
    hint: /(create|hydrate)Root/,
    calls: [{ kind: 'browser', callee: /^(ReactDOM\.)?(create|hydrate)Root$/ }],
  },
};
