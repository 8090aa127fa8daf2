// Repository paths are relative to the root and use `/` on every system. The root folder is ''.

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function nameOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** With its dot, or '' when there is none. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot) : '';
}

/** The name without its last extension. */
export function stemOf(path: string): string {
  return nameOf(path.slice(0, path.length - extensionOf(path).length));
}

export function childOf(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** A result that leaves the repository starts with `..`, and so matches no file of a snapshot. */
export function joinPath(folder: string, relative: string): string {
  const parts = folder === '' ? [] : folder.split('/');
  for (const part of relative.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && part !== '') parts.push(part);
  }
  return parts.join('/');
}

export function isInside(folder: string, path: string): boolean {
  return folder === '' || (path.startsWith(folder) && path[folder.length] === '/');
}

/** `path` must lie inside `folder`. */
export function pathWithin(folder: string, path: string): string {
  return folder === '' ? path : path.slice(folder.length + 1);
}

/** The folder itself, then each one above it, ending with the root. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; current !== ''; current = folderOf(current)) yield current;
  yield '';
}

export function displayFolder(folder: string): string {
  return folder === '' ? '.' : folder;
}

/** The deepest folder at or above `folder` that holds `path`. */
export function commonFolder(folder: string, path: string): string {
  return isInside(folder, path) ? folder : commonFolder(folderOf(folder), path);
}
