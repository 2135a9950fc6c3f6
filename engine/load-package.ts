/** Loads a dependency synchronously, when it is first needed. Even `node:module` would add to every start. */
export function loadPackage<Package>(name: string): Package {
  return process.getBuiltinModule('node:module').createRequire(import.meta.url)(name);
}
