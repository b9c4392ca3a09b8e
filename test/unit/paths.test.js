import { posix, win32 } from 'node:path';
import { expect, test } from 'vitest';
import { fromStoredPath, toStoredPath } from '../../core/records/paths.ts';

const back = (context, path, on, movedTo = context) =>
  fromStoredPath(movedTo, toStoredPath(context, path, on), on);

test('a stored path leads back to its module on Windows', () => {
  const paths = [
    'C:/app/a.js',
    'C:/lib/a.js',
    'D:/lib/a.js',
    '//host/share/a.js',
    '//host/other/a.js',
    '//else/share/a.js',
  ];
  for (const context of ['C:/app', 'C:/', '//host/share/app'].map(win32.normalize)) {
    for (const path of paths.map(win32.normalize)) expect(back(context, path, win32)).toBe(path);
    expect(back(context, 'virtual:a/b', win32)).toBe('virtual:a/b');
  }
  expect(back('C:\\app', 'C:\\app\\src\\a.js', win32, 'E:\\new')).toBe('E:\\new\\src\\a.js');
});

test('a stored path leads back to its module elsewhere', () => {
  for (const context of ['/app', '/', '/app/src']) {
    for (const path of ['/app/a.js', '/app/.hidden/a.js', '/application/a.js', '/a.js']) {
      expect(back(context, path, posix)).toBe(path);
    }
  }
  expect(back('/old/app', '/old/lib/a.js', posix, '/new/app')).toBe('/new/lib/a.js');
});
