// Prints each bundler's timing report for the site, then builds again to write the HTML one.
import { fileURLToPath } from 'node:url';
import { BUNDLERS, buildSite } from './cli.ts';

for (const bundler of BUNDLERS) {
  const file = fileURLToPath(new URL(`reports/${bundler}.html`, import.meta.url));
  buildSite(bundler, { profile: true });
  buildSite(bundler, { profile: file }, ['ignore', 'inherit', 'pipe']);
  console.log(`Timeline: ${file}\n`);
}
