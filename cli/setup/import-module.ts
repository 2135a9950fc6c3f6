/** Loads a user's module. In the commands' bundle, the build replaces this with the launcher's `import()`. */
export function importModule(url: string): Promise<Record<string, unknown>> {
  return import(url);
}
