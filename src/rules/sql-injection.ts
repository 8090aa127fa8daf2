import { flowRule } from './shared/input/flows.ts';

export const rule = flowRule('sql-injection');
