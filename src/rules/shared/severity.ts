import type { Finding } from '../../base/findings.ts';
import type { Config } from '../../project/config/config.ts';
import { RULES } from '../all.ts';
import type { RuleRow } from './row.ts';

// What `rules` in the config, and the Action's `fail-on`, make of a finding.

export function isOn({ id }: RuleRow, { rules }: Config): boolean {
  return rules[id] !== 'off';
}

export function failingRules(config: Config, failOn: readonly string[] | undefined): string[] {
  const fails = ({ id, fails: usually }: RuleRow): boolean => {
    if (failOn) return failOn.includes(id);
    const setting = config.rules[id];
    return setting ? setting === 'error' : usually === 'by default';
  };
  return RULES.filter((row) => isOn(row, config) && fails(row)).map(({ id }) => id);
}

/** A finding that its rule has played down, such as one that the base had, is never played up. */
function isPlayedDown({ severity, inherited }: Finding, row: RuleRow): boolean {
  return severity !== 'error' && (severity !== row.severity || inherited === true);
}

/** For a report that passes no verdict. */
export function asConfigured(finding: Finding, row: RuleRow, { rules }: Config): Finding {
  const severity = rules[row.id];
  return !severity || severity === 'off' || isPlayedDown(finding, row)
    ? finding
    : { ...finding, severity };
}

/** For the gate, where an error is what fails the build. */
export function asGated(
  finding: Finding,
  row: RuleRow,
  config: Config,
  failing: readonly string[],
): Finding {
  if (isPlayedDown(finding, row)) return finding;
  if (failing.includes(row.id)) return { ...finding, severity: 'error' };
  const staysNote = finding.severity === 'note' && config.rules[row.id] === undefined;
  return staysNote ? finding : { ...finding, severity: 'warning' };
}
