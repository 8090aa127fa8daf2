/** Starts a name that is looked up from the root of all namespaces. */
export const GLOBAL = 'global::';

/** Starts the name of a method that is called on a value, and so may be an extension method. */
export const CALLED = '+';
