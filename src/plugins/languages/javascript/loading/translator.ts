import type { Node } from 'oxc-parser';
import type { Step } from '../../load-program.ts';

/**
 * Expressions, statements and functions hold one another, so each part reaches the others through
 * this.
 */
export interface Translator {
  expression(node: Node | null | undefined): Step;
  statement(node: Node | null | undefined): Step;
  lineOf(node: Node): number;
  lineAt(offset: number): number;
  /** Whether the name stands anywhere but in its declaration. */
  isUsed(name: string): boolean;
}
