#!/usr/bin/env node
import '../../adapters/shared/platform';
import { createRequire } from 'node:module';
import { main } from './main';
import { conventions, findBundler } from '../testing/bundlers/find';

// The build puts this file in `dist`.
const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

void main(process.argv.slice(2), { conventions, find: findBundler }, version);
