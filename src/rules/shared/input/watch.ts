// Watches one request's way through the code, and notes where it does harm.

import type { LineEvidence } from '../../../base/findings.ts';
import type { Evaluation } from '../../../plugins/constants/evaluation.ts';
import type { Place, Value } from '../../../plugins/constants/value.ts';
import { Fields, Namespace, optionsOf, Unknown } from '../../../plugins/constants/value.ts';
import { snakeCase } from '../../../plugins/frameworks/shared/models.ts';
import type { RuleId } from '../../all.ts';
import { type Input, inputsIn, RESPONSE } from './input.ts';
import { isInHtml, SINKS } from './sinks.ts';
import { RENDERS, rawOutputOf } from './templates.ts';

export interface Flow {
  rule: RuleId;
  /** Completes the sentence "… in FILE". */
  problem: string;
  /** From where it starts to where it does harm. */
  steps: LineEvidence[];
  /** Where it is to be mended, if not at its end. */
  mendAt?: Place;
}

/** Such a call looks at its input, and the code is taken to act on the answer. */
const CHECKS =
  /^(test|(full)?match|match_string|includes|index_of|has|contains\w*|has_(pre|suf)fix|(starts|ends)_?with|is_\w+|is(alnum|alpha|digit|numeric)|rel|relative(_to)?|commonpath|atoi|parse_u?int|int|uuid)$|(^|_)((in)?valid|check|verif|assert|ensure|allow|safe|whitelist)/;
/** The signs whose replacement is somebody's way to make the input safe, and is taken to work. */
const HARMFUL_SIGNS: Partial<Record<RuleId, RegExp>> = {
  'sql-injection': /['"]/,
  'shell-injection': /['";`]/,
  'unescaped-output': /<(?!\W*script)/,
  'path-traversal': /[./]/,
  'open-redirect': /\//,
};

export class Watch {
  readonly flows: Flow[] = [];
  readonly #evaluation: Evaluation;
  readonly #templates: ReadonlyMap<string, string>;
  #checked: string[] = [];
  /** Without a type, Go takes an answer that starts with a tag for HTML. */
  #hasType = false;
  /** What is equal to something is known only within that branch. */
  #compared: { key: string; depth: number }[] = [];

  constructor(evaluation: Evaluation, templates: ReadonlyMap<string, string>) {
    this.#evaluation = evaluation;
    this.#templates = templates;
  }

  /** `checked` are the starts of the keys that a middleware has looked at. */
  startRequest(checked: string[]): void {
    this.#checked = checked;
    this.#compared = [];
    this.#hasType = false;
  }

  onCall(callee: Value, args: Value[], at: Place): void {
    this.#compared = this.#compared.filter(({ depth }) => depth < this.#evaluation.doubts);
    for (const { origin, of } of optionsOf(callee).filter((each) => each instanceof Unknown)) {
      for (const { rule, fate, callee: pattern, pick, accepts = () => true } of SINKS)
        if (pattern.test(origin))
          this.#report(rule, fate, this.unchecked(pick(args, of)).find(accepts), [at]);
      this.#hasType ||= origin === `${RESPONSE}.Header().Set` && args[0] === 'Content-Type';
      if (RENDERS.test(origin)) this.#onRender(args, at);
      if (/^(fmt\.Fprint|io\.WriteString)/.test(origin)) this.#onPrint(args, at);
    }
  }

  afterCall(name: string, callee: Value, args: Value[]): void {
    const isSearch = callee instanceof Unknown && callee.origin === 're.search';
    if (!isSearch && !CHECKS.test(snakeCase(name))) return;
    // A pattern that may match anywhere lets everything else through.
    if (name === 'match' && args[0] instanceof RegExp && !/^\^|\[\^/.test(args[0].source)) return;
    const fields = args.flatMap((arg) => (arg instanceof Fields ? [...arg.values()] : []));
    const receiver = callee instanceof Unknown ? callee.of : undefined;
    for (const { key, isField } of inputsIn([receiver, ...args, ...fields]))
      if (isField || /valid/i.test(name)) this.#checked.push(key);
  }

  /** That a value is there, or is empty, says nothing of what it holds. */
  onOperation(operator: string, operands: Value[]): void {
    const asksPresence = operands.some((operand) => !operand || operand === 'undefined');
    if (!/^([!=]==?|(not )?in)$/.test(operator) || asksPresence) return;
    if (operands.every((operand) => inputsIn(operand).length > 0)) return;
    for (const { key } of inputsIn(operands).filter(({ isField }) => isField))
      if (operator.startsWith('=')) this.#compared.push({ key, depth: this.#evaluation.doubts });
      else this.#checked.push(key);
  }

  /** Flask sends a text that a handler returns as HTML. */
  onPage(page: Value): void {
    const input = this.unchecked(Array.isArray(page) ? page[0] : page).find(
      (each) =>
        isInHtml(each) || (each.around !== '' && /\.args\b|^\((text|segment)/.test(each.key)),
    );
    this.#report('unescaped-output', 'is written into HTML as it came', input, []);
  }

  unchecked(value: Value): Input[] {
    const keys = [...this.#checked, ...this.#compared.map(({ key }) => key)];
    return inputsIn(value).filter(
      ({ key }) => !keys.some((checked) => `${key}.`.startsWith(`${checked}.`)),
    );
  }

  #onPrint([writer, ...texts]: Value[], at: Place): void {
    if (!(writer instanceof Unknown) || !/^\(response\)$|^\(request\)\.Writer$/.test(writer.origin))
      return;
    const around = texts.filter((text) => typeof text === 'string').join('');
    const input = this.unchecked(texts).find(
      (each) =>
        isInHtml({ ...each, around: around + each.around }) ||
        (!this.#hasType && around + each.around === ''),
    );
    this.#report('unescaped-output', 'is written into HTML as it came', input, [at]);
  }

  #onRender(args: Value[], at: Place): void {
    const name = args.find((arg) => typeof arg === 'string');
    const contexts = args
      .flatMap(optionsOf)
      .filter((arg): arg is Fields => arg instanceof Fields && !(arg instanceof Namespace));
    for (const [variable, value] of contexts.flatMap((context) => [...context])) {
      const isNested = variable === 'context' && value instanceof Fields;
      if (isNested) this.#onRender([name, value], at);
      const [input] = this.unchecked(value);
      const output = input && name && rawOutputOf(this.#templates, name, variable);
      if (output) this.#report('unescaped-output', 'is printed unescaped', input, [at, output]);
    }
  }

  #report(rule: RuleId, fate: string, input: Input | undefined, ends: Place[]): void {
    if (!input || HARMFUL_SIGNS[rule]?.test(input.replaced)) return;
    const [source, ...built] = input.steps;
    // The first caller is the start of the handler itself.
    const calls = this.#evaluation.callers
      .slice(1)
      .filter((call) => call.path !== source?.path || call.line >= source.line);
    const places = [...(source ? [source] : []), ...calls, ...built, ...ends];
    const distinct = places.filter(
      ({ path, line }, at) =>
        at === places.findLastIndex((other) => other.path === path && other.line === line),
    );
    const steps = distinct.map(({ path, line }, at) => ({
      path,
      line,
      detail: at === distinct.length - 1 ? 'the use' : at === 0 ? 'the input' : 'passed on',
    }));
    // A helper in another file runs whatever query it is handed, and is not at fault.
    const mendAt =
      rule === 'sql-injection' && built.at(-1)?.path !== ends.at(-1)?.path && built.at(-1);
    const problem = `Input from a request ${fate}`;
    this.flows.push({ rule, problem, steps, ...(mendAt && { mendAt }) });
  }
}
