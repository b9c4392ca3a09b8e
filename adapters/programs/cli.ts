#!/usr/bin/env node
import '../platform';
import { createRequire } from 'node:module';
import { main } from '../../core/command/main';
import { conventions, findBundler } from '../kit';

// The build puts this file in `dist`.
const { version } = createRequire(import.meta.url)('../package.json') as { version: string };

void main(process.argv.slice(2), { conventions, find: findBundler }, version);
