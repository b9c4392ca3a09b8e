// Reads declarations in one form, so that the manual's can be compared with the published ones.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

const printer = ts.createPrinter({ removeComments: true });
const parse = (text) => ts.createSourceFile('text.d.ts', text, ts.ScriptTarget.Latest, true);
const has = (node, flag) => (ts.getCombinedModifierFlags(node) & flag) !== 0;
/** The build numbers names that collide. */
const nameOf = (node) => node.name?.getText().replace(/\$\d+$/, '') ?? 'constructor';

function print(node) {
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\$\d+|^(export |declare )+/g, '')
    .replace(/\s+/g, ' ')
    .replaceAll('"', "'");
}

/** A read-only field that holds a function is written as the method that it is to its user. */
function printMember(member) {
  const { type } = member;
  if (!ts.isPropertySignature(member) || !ts.isFunctionTypeNode(type)) return print(member);
  const list = (nodes) => nodes.map(print).join(', ');
  const generics = type.typeParameters ? `<${list(type.typeParameters)}>` : '';
  return `${nameOf(member)}${generics}(${list(type.parameters)}): ${print(type.type)};`;
}

const isPublic = (member) =>
  !has(member, ts.ModifierFlags.Private) && !nameOf(member).startsWith('#');

/** One line for a function, a type or the head of a class or interface, and one for each member. */
function linesOf(node) {
  if (!node.name || ts.isModuleDeclaration(node)) return [];
  const owner = nameOf(node);
  if (!node.members) return [{ owner, text: print(node) }];
  const head = `${owner}<${node.typeParameters?.map(print).join(', ') ?? ''}>`;
  const members = node.members.filter(isPublic).map((it) => `${owner}: ${printMember(it)}`);
  const bases = node.heritageClauses?.flatMap(({ types }) =>
    types.map((it) => it.expression.getText().replace(/\$\d+$/, '')),
  );
  return [
    { owner, text: head, bases },
    ...members.map((text) => ({ owner, text, isMember: true })),
  ];
}

export const linesIn = (text) => parse(text).statements.flatMap(linesOf);

/** The lines of all declarations of an entry, with the names that it exports. */
export function published(entry) {
  const text = readFileSync(`dist/${entry}.d.mts`, 'utf8');
  const shared = readdirSync('dist/shared')
    .filter((file) => file.endsWith('.d.mts') && text.includes(file.replace('.d.mts', '')))
    .map((file) => readFileSync(`dist/shared/${file}`, 'utf8'));
  const exported = parse(text)
    .statements.filter(ts.isExportDeclaration)
    .flatMap(({ exportClause }) => exportClause.elements.map((it) => it.name.text));
  return { exported, lines: [text, ...shared].flatMap(linesIn) };
}
