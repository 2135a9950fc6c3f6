/** The worker that takes over when a request needs XSLT 3.0. */
import { serve } from './serve.js';
import * as xslt3 from './xslt3.js';

serve(() => xslt3);
