export function Title({ children }) {
  return <h1 className={tone('red')}>{children}</h1>;
}
