import { python } from '../languages/python/definition.ts';
import type { FrameworkCode } from './framework.ts';

export const celery: FrameworkCode = {
  language: python,
  starts: { hint: /Celery\(/, calls: [{ kind: 'worker', callee: 'Celery', anywhere: true }] },
};
