import * as read from '../../server/settings/readers.js';
import { grouped, single, text, toggle, type Values } from './flag.js';
import * as shared from './groups.js';

export const TRANSFORM_FLAGS = {
  ...shared.PARAMETER_FLAGS,
  ...shared.START_FLAGS,
  ...shared.INPUT_FLAGS,
  ...shared.SCHEMA_FLAGS,
  ...shared.RESULT_FLAGS,
  ...shared.WRITE_FLAGS,
  ...shared.WARNING_FLAGS,
  ...grouped('Many or huge files:', {
    'out-dir': single('DIR', text, 'Write a result for each source below this folder'),
    'out-ext': single('EXT', text, 'The extension of those files (default: by the output method)'),
    jobs: single('N', read.threads, 'How many sources to transform at once (default: one for each core)', {
      alias: 'j',
    }),
    'skip-up-to-date': toggle('Skip a result that is newer than its inputs'),
    json: toggle("Print the batch's summary as JSON"),
    redis: single('URL', read.redisUrl, 'Have the batch done by the workers of this Redis'),
    ...shared.RECORD_FLAGS,
    wrap: single('NAME', text, 'An element to put around the results of --split'),
    watch: toggle('Transform again whenever a file that was read changes'),
  }),
  ...shared.CHAIN_FLAGS,
  ...shared.ENGINE_FLAGS,
  ...shared.JSON_FLAGS,
  ...shared.RESOURCE_FLAGS,
  ...shared.TIMING_FLAGS,
  ...grouped('Measuring:', {
    coverage: single('FILE', text, 'Write how often each template and instruction ran, in lcov form'),
  }),
  ...shared.LIMIT_FLAGS,
};

export type TransformFlags = Values<typeof TRANSFORM_FLAGS>;
