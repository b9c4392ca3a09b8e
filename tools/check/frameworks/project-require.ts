import { createRequire } from 'node:module';
import { join } from 'node:path';

/** Finds packages as the project in the working directory does. */
export function projectRequire(): NodeJS.Require {
  return createRequire(join(process.cwd(), 'index.js'));
}
