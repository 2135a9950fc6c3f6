import * as library from 'xsltkit';
import { useAll } from './uses.cjs';

useAll(library);
