import { escapeRegExp, lineFinder } from '../../../base/text.ts';
import type { Place } from '../../../plugins/constants/value.ts';

/** Matches the origin of a call that takes a template's name, and then its values. */
export const RENDERS =
  /^\(response\).*\.(render|view)$|(^|\.)(render_template|shortcuts\.render|TemplateResponse)$/;

export const MAY_LEAVE_UNESCAPED = /\|\s*(safe|raw)\b|<%-|\{\{\{|![={]|autoescape (off|false)/;

/** How the usual engines are told to print a value as it is. */
function rawForms(value: string): RegExp {
  return new RegExp(
    [
      String.raw`\{\{-?\s*${value}\s*\|\s*(safe|raw)\s*-?\}\}`,
      String.raw`<%-\s*${value}\s*-?%>`,
      String.raw`\{\{\{\s*${value}\s*\}\}\}`,
      String.raw`!\{${value}\}|^\s*[\w.#]*!=\s*${value}\s*$`,
      String.raw`(?<=autoescape (off|false)\s*%\}((?!endautoescape)[\s\S]){0,2000})\{\{\s*${value}\s*\}\}`,
    ].join('|'),
    'm',
  );
}

/** Where the template of this name prints `variable` without escaping it. */
export function rawOutputOf(
  templates: ReadonlyMap<string, string>,
  name: string,
  variable: string,
): Place | undefined {
  const isNamed = new RegExp(`(^|/)${escapeRegExp(name.replace(/^\.?\//, ''))}(\\.\\w+)?$`);
  const forms = rawForms(`${escapeRegExp(variable)}(\\.\\w+)*`);
  for (const [path, text] of templates) {
    const offset = isNamed.test(path) ? text.search(forms) : -1;
    if (offset !== -1) return { path, line: lineFinder(text)(offset) };
  }
  return undefined;
}

/** The fields of a record that people type in, and that are no markup by their name. */
const TYPED_FIELD = String.raw`(?!form\b|field\b|settings\b|config\b)[\w[\]]+(\.\w+)*\.((user|first|last|full)_?[nN]ame|name|title|text|comment|address|e?mail|phone)`;

/** What was stored is not followed, so here the field's name has to tell. */
export function rawFieldsIn(text: string): { line: number; shown: string }[] {
  const lineAt = lineFinder(text);
  return [...text.matchAll(new RegExp(rawForms(TYPED_FIELD), 'gm'))].map(({ index, 0: shown }) => ({
    line: lineAt(index),
    shown: shown.trim(),
  }));
}
