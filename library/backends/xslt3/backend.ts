/** The native engine's compiler for XSLT 2.0 and 3.0. A run of stored code loads only its run-time library. */

import { habitsOfRun } from '../../../engine/xslt3/runtime/habits.js';
import * as helpers from '../../../engine/xslt3/runtime/helpers.js';
import type { Backend } from '../backend.js';
import { compileWith } from '../native.js';
import type { Compiler } from '../stored/compiler.js';
import { withVariants } from '../variants.js';
import * as compiler from './compiler.js'; // deferred

const xslt3: Compiler<ReturnType<typeof compiler.read>> = {
  name: 'native-3.0',
  read: (main, environment, settings) => compiler.read(main, environment, settings),
  count: (...values) => compiler.count(...values),
  check: (main, environment, settings) => compiler.check(main, environment, settings),
  units: (program) => compiler.units(program),
  runtime: (habits) => ({ habits: habitsOfRun(habits), helpers }),
};

export const xslt3Backend: Backend = {
  compile(main, environment, settings) {
    let { isAwaited } = settings;
    const compiled = withVariants('native', main, environment, settings, (parameters, recording) =>
      compileWith(xslt3, main, recording, { ...settings, parameters, isAwaited }),
    );
    // A later variant is compiled within a run's time.
    isAwaited = false;
    return compiled;
  },
  check: xslt3.check,
};
