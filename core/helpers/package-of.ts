const IN_PACKAGE = /.*[\\/]node_modules[\\/]((?:@[^\\/]+[\\/])?[^\\/]+)/;

/** The installed package that a file belongs to. */
export function packageOf(file: string): string | undefined {
  return IN_PACKAGE.exec(file)?.[1]?.replace('\\', '/');
}

/** The folder of that package. */
export function packageFolderOf(file: string): string | undefined {
  return IN_PACKAGE.exec(file)?.[0];
}
