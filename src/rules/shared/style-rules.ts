import { anyOf } from '../../base/text.ts';

/** Rules about layout, names, order, size and taste. To break one hides no fault. */
const STYLE_RULE = anyOf([
  // The codes of pycodestyle, pep8-naming, pydocstyle, isort, McCabe and Pylint's conventions.
  /^([EW][1-5]\d\d|E7[034]\d|(N|D|I|C|Q|COM|ANN|PLC|PLR|SIM|UP|R)\d+)$/,
  /^(lint\/(style|complexity)|@stylistic|prettier|jsdoc|perfectionist|simple-import-sort)\//,
  /(^|\/)(prefer|sort|max|too-many|missing|jsx-(sort|props|filename))-/,
  /(^|\/)(camelcase|naming-convention|invalid-name|line-too-long|order|first|indent|quotes|semi|curly|complexity|new-cap|func-names|display-name|destructuring-assignment|class-methods-use-this)$/,
  /(^|\/)no-(underscore-dangle|nested-ternary|plusplus|bitwise|continue|else-return|lonely-if|magic-numbers|default-export|anonymous-default-export|use-before-define)$/,
  /^(lll|funlen|gocyclo|gocognit|cyclop|revive|stylecheck|godot|wsl|dupl|mnd)$/,
]);

const DIRECTIVE = /^(eslint-disable[a-z-]*|biome-ignore[a-z-]*|noqa|nolint|pylint: disable)[\s:=]+/;

/** Whether a suppressing comment names rules, and all of them are about style. */
export function isOnlyOfStyle(directive: string): boolean {
  if (!DIRECTIVE.test(directive)) return false;
  const rules = directive
    .replace(DIRECTIVE, '')
    .split(/[\s,]+/)
    .filter(Boolean);
  return rules.length > 0 && rules.every((rule) => STYLE_RULE.test(rule));
}
