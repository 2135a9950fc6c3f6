/**
 * The playground's Content-Security-Policy. The preview inherits it, and so loads nothing. The worker inherits it too,
 * and evaluates the code that it compiles. The editors write their own style sheet.
 */
export const POLICY =
  "default-src 'none'; script-src 'self' 'unsafe-eval'; worker-src blob:; connect-src 'self'; " +
  "style-src 'self' 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'";
