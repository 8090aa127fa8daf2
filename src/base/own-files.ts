export const PACKAGE_NAME = 'freshness-toolkit';
export const INDEX_JSON = 'PROJECT_INDEX.json';
export const INDEX_MARKDOWN = 'PROJECT_INDEX.md';
export const OWN_FOLDER = '.toolkit';
export const CONFIG_FILE = '.toolkit/config.yml';
export const NOTES_FOLDER = '.toolkit/notes';
export const LAUNCHER = '.toolkit/run';
export const LOCAL_FOLDER = '.toolkit/local';
export const LOCAL_RECORDING = '.toolkit/local/recording.json';

/** The toolkit's files count toward neither freshness nor churn. */
export function isOwnFile(path: string): boolean {
  return path === INDEX_JSON || path === INDEX_MARKDOWN || path.startsWith('.toolkit/');
}

export function isNoteFile(path: string): boolean {
  return path.startsWith(NOTES_FOLDER) && /^\/[^/]+\.yml$/.test(path.slice(NOTES_FOLDER.length));
}
