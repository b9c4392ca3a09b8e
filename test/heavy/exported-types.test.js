import ts from 'typescript';
import { expect, test } from 'vitest';

/** They compute other types from the bundlers' own, and no user has a value of them. */
const HELPERS =
  /^(KeysOf|ValueOf|IfInstalled|Installed|NamesIn|ArgumentsOf|HooksOf|Merged|Compil\w+Hooks|\w+Options\$1)$/;

test.each(['index', 'testing', 'timing', 'extend', 'hooks', 'compat'])(
  '%s exports every type that it names',
  (entry) => {
    const file = `dist/${entry}.d.mts`;
    const program = ts.createProgram([file], {
      module: ts.ModuleKind.NodeNext,
      types: [],
      noLib: true,
    });
    const checker = program.getTypeChecker();
    const real = (it) => (it?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(it) : it);
    const exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)))
      .map(real);
    const named = new Set(exported);
    const visit = (node) => {
      const isName =
        ts.isTypeReferenceNode(node.parent) || ts.isExpressionWithTypeArguments(node.parent);
      const symbol =
        isName && ts.isIdentifier(node) ? real(checker.getSymbolAtLocation(node)) : undefined;
      const home = symbol?.declarations?.[0].getSourceFile().fileName;
      if (home && !home.includes('node_modules') && !(symbol.flags & ts.SymbolFlags.TypeParameter))
        named.add(symbol);
      ts.forEachChild(node, visit);
    };
    for (const { declarations } of named) declarations.forEach(visit);
    const missing = [...named].filter((it) => !exported.includes(it)).map(({ name }) => name);
    expect(missing.filter((name) => !HELPERS.test(name))).toEqual([]);
  },
);
