import {
  parseSync,
  Visitor,
  type EcmaScriptModule,
  type ParserOptions,
  type VisitorObject,
} from 'oxc-parser';

export const SCRIPT = /\.[cm]?[jt]sx?$/i;

/** Walks a script as people write them: with types, with JSX, as a module or as loose CommonJS. Returns its imports and exports. */
export function walk(path: string, code: string, visitor: VisitorObject): EcmaScriptModule {
  const lang = /\.tsx$/i.test(path) ? 'tsx' : /\.[cm]?ts$/i.test(path) ? 'ts' : 'jsx';
  const parseAs = (sourceType: ParserOptions['sourceType']) =>
    parseSync(path, code, { lang, sourceType });
  const asModule = parseAs('module');
  const [error] = asModule.errors;
  const parsed = error && !asModule.module.hasModuleSyntax ? parseAs('commonjs') : asModule;
  if (error && parsed.errors.length > 0) {
    throw new Error(`Line ${lineAt(code, error.labels[0]?.start ?? 0)}: ${error.message}`);
  }
  new Visitor(visitor).visit(parsed.program);
  return parsed.module;
}

export function lineAt(code: string, offset: number): number {
  return code.slice(0, offset).split(/\r\n?|\n/).length;
}
