/**
 * Only a navigation turns an XML document into an HTML one. The value of a `javascript:` URL becomes a new document
 * with the same address, history entry and policy.
 */

const HOOK = 'xsltkit:page';
/** A refusal that is not reported is taken for one after this long. */
const PATIENCE_MILLISECONDS = 3000;

/**
 * Resolves if the document stays: to the policy that forbade the navigation, if one is known, or else to ''. With no
 * HTML it always stays, and only asks for the policy.
 */
export function navigateTo(html: string | undefined): Promise<string> {
  const hooks = window as unknown as Record<string, unknown>;
  return new Promise((resolve) => {
    const listening = new AbortController();
    const { signal } = listening;
    const stop = (): void => {
      clearTimeout(timer);
      listening.abort();
      delete hooks[HOOK];
    };
    const stay = (policy = ''): void => {
      stop();
      resolve(policy);
    };
    const timer = setTimeout(stay, PATIENCE_MILLISECONDS);
    hooks[HOOK] = () => {
      if (html === undefined) stay();
      else stop();
      return html;
    };
    const onViolation = ({ disposition, blockedURI, originalPolicy }: SecurityPolicyViolationEvent): void => {
      if (disposition === 'enforce' && /^(inline|trusted-types-sink)$/.test(blockedURI)) stay(originalPolicy);
    };
    document.addEventListener('securitypolicyviolation', onViolation, { signal });
    location.replace(`javascript:window['${HOOK}']?.()`);
  });
}
