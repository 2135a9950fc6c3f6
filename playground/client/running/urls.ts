/** `fetch` refuses an address with credentials, which the address bar may hold. */
function resolved(path: string, base: string): string {
  return Object.assign(new URL(path, base), { username: '', password: '' }).href;
}

/** A file that lies beside this script. */
export const assetUrl = (name: string): string => resolved(name, import.meta.url);

/** A route of the service that sent this page. */
export const routeUrl = (route: string): string => resolved(route, location.href);
