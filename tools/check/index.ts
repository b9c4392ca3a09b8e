#!/usr/bin/env node
import { createRequire } from 'node:module';
import { main } from './main';

// The build puts this file in `dist`.
const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

void main(process.argv.slice(2), version);
