/** The engine as a worker for the playground, with XSLT 1.0 alone. */
import { LACKS_XSLT3 } from './compilers.js';
import { serve } from './serve.js';

serve(() => {
  throw LACKS_XSLT3;
});
