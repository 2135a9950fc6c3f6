import * as read from '../../server/settings/readers.js';
import { single, text, type Values } from '../flags/flag.js';
import * as shared from '../flags/groups.js';

export const VALIDATE_FLAGS = {
  ...shared.SCHEMA_FLAGS,
  to: single(
    'FORMAT',
    read.choice('text', 'json', 'svrl', 'junit', 'html'),
    'text (the default), json, svrl, junit or html',
  ),
  output: single('FILE', text, 'Write the report to this file', { alias: 'o' }),
  jobs: single('N', read.threads, 'How many documents to check at once (default: one for each core)', { alias: 'j' }),
  ...shared.INPUT_FLAGS,
  ...shared.RESOURCE_FLAGS,
  ...shared.LIMIT_FLAGS,
};

export type ValidateFlags = Values<typeof VALIDATE_FLAGS>;
