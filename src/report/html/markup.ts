export const escaped = (text: string): string =>
  text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** Prose in which backticks mark code. */
export const withCode = (text: string): string =>
  escaped(text).replace(/`([^`]+)`/g, '<code>$1</code>');

/** `rows` are markup. */
export function list(title: string, rows: readonly string[], isFolded = false): string {
  const items = `<ul>${rows.map((row) => `<li class="row">${row}</li>`).join('')}</ul>`;
  if (rows.length === 0) return '';
  return isFolded
    ? `<details><summary>${title} (${rows.length})</summary>${items}</details>`
    : `<section><h2>${title}</h2>${items}</section>`;
}

/** `rows` are plain text. */
export function table(heads: readonly string[], rows: readonly string[][]): string {
  const cells = (tag: string, texts: readonly string[]): string =>
    texts.map((text) => `<${tag}>${escaped(text)}</${tag}>`).join('');
  const body = rows.map((row) => `<tr class="row">${cells('td', row)}</tr>`).join('');
  return `<div class="scrolls"><table><thead><tr>${cells('th', heads)}</tr></thead><tbody>${body}</tbody></table></div>`;
}

export function choice(
  id: string,
  label: string,
  options: readonly [value: string, text: string][],
): string {
  const items = options.map(
    ([value, text]) => `<option value="${escaped(value)}">${escaped(text)}</option>`,
  );
  return `<label>${label} <select id="${id}">${items.join('')}</select></label>`;
}
