import { nameOf } from '../base/paths.ts';
import { splitLines } from '../code/texts.ts';

export interface Assignment {
  name: string;
  value: string;
  line: number;
  /** An example file often lists an optional variable in a comment. */
  isCommented: boolean;
}

const ASSIGNMENT = /^(?<comment>#\s*)?(?:export )?(?<name>[A-Z][A-Z\d_]+)\s?=(?<value>.*)$/;
const LONGEST_NAME_WITHOUT_VALUE = 41;

export function isEnvFile(path: string): boolean {
  return (
    /^\.env([.-]|$)|\.env$|^env[.-](example|sample|template)/.test(nameOf(path)) &&
    !/\.(d\.)?[cm]?[jt]s$/.test(path)
  );
}

export function isExample(path: string): boolean {
  return /example|sample|template|\bdist\b|defaults/.test(nameOf(path));
}

export function assignmentsIn(text: string): Assignment[] {
  return splitLines(text).flatMap((content, at) => {
    const { comment, name, value = '' } = ASSIGNMENT.exec(content)?.groups ?? {};
    if (!name) return [];
    // The last line of a key in base64 ends in padding, and must not be shown as a name.
    const isPadding =
      value === '' ? name.length > LONGEST_NAME_WITHOUT_VALUE : value.replaceAll('=', '') === '';
    return isPadding
      ? []
      : [
          {
            name,
            value: value.trim().replace(/^(['"])(.*)\1$/, '$2'),
            line: at + 1,
            isCommented: comment !== undefined,
          },
        ];
  });
}
