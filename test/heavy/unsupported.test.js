import { expect, test } from 'vitest';
import { require } from '../matrix.js';
import { appender } from '../support/ploadins.js';

const Append = appender();

test('an unsupported bundler version is refused', () => {
  expect(() => require('webpack-5.79')({ plugins: [new Append('x')] })).toThrow(
    /\[Append\] webpack 5\.79\.0 is not supported\. Use webpack 5\.80/,
  );
});
