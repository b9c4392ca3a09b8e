// What several compilers that read each other must give, whatever their timing.

/** The items, and all that `next` leads to from them. */
function closureOf(items, next) {
  const all = new Set(items);
  for (const item of all) for (const other of next(item)) all.add(other);
  return all;
}

/**
 * `compilers` has for each name: the names that it `reads` and imports from, whether it `readsAll`,
 * its `dependencies`, and whether it `throws`. `sources` has for each file: the `words` that it records,
 * its `imports`, and whether it `isBroken`.
 *
 * Gives for each name `{ value, logs, isLacked }`, or `{ errors }` with a pattern for each cause.
 */
export function expectedOf({ compilers, parallelism, isWatching }, sources) {
  const names = Object.keys(compilers);
  const waitsFor = (name, other) =>
    name !== other && closureOf([name], (it) => compilers[it].dependencies).has(other);
  const sourcesOf = (name) => {
    const { reads, readsAll } = compilers[name];
    return (readsAll ? names : reads).filter((it) => it !== name && !waitsFor(it, name));
  };
  const missed = isWatching ? new Set() : missedStarts(compilers, parallelism, sourcesOf);
  const whyRefused = (name, other) => {
    if (waitsFor(other, name)) return `"${other}" waits for it through "dependencies"`;
    const cannot = `"${other}" cannot be read from the compiler "${name}", because`;
    if (missed.has(`${name} ${other}`)) return `${cannot} it has not started`;
    return compilers[other].throws && `${cannot} that compiler has failed`;
  };

  // The fewest modules that satisfy all imports and all records.
  const built = closureOf(
    names.map((name) => `${name} ${name}`),
    (pair) => {
      const [name, file] = pair.split(' ');
      const { words, imports, isBroken } = sources[file];
      const readers = names.filter(
        (it) => compilers[it].reads.includes(name) && !whyRefused(it, name),
      );
      return [
        ...(isBroken ? [] : imports).map((it) => `${name} ${it}`),
        ...readers.flatMap((it) => words.filter((one) => one in sources).map((w) => `${it} ${w}`)),
      ];
    },
  );
  const filesOf = (name) =>
    [...built].flatMap((it) => (it.startsWith(`${name} `) ? it.split(' ')[1] : [])).sort();
  const wordsOf = (name) => filesOf(name).flatMap((file) => sources[file].words);
  const recordsOf = (name) =>
    filesOf(name).flatMap((file) => sources[file].words.map((word) => `${file} ${word}`));

  const ownErrorsOf = (name) => {
    const { reads, readsAll, throws } = compilers[name];
    const ofAll = readsAll ? sourcesOf(name).map((it) => whyRefused(name, it)) : [];
    if (throws) return ['thrown'];
    return [
      ...reads.map((it) => whyRefused(name, it)),
      ofAll.find(Boolean),
      filesOf(name).some((it) => sources[it].isBroken) && 'parse failed',
    ].filter(Boolean);
  };
  const isLackedBy = (name, reader) => {
    const given = [reader, ...sourcesOf(reader)].flatMap(recordsOf);
    const isLeftOut = compilers[reader].readsAll && waitsFor(name, reader);
    return isLeftOut && recordsOf(name).some((it) => !given.includes(it));
  };
  const outcomeOf = (name) => {
    const { reads, readsAll } = compilers[name];
    const own = ownErrorsOf(name);
    const failed = sourcesOf(name).filter((it) => ownErrorsOf(it).length > 0);
    if (own.length > 0) return { errors: own };
    if (failed.length > 0) return { errors: failed.map((it) => `"${it}" cannot be read.*failed`) };
    const all = [name, ...sourcesOf(name)].sort();
    return {
      value: [
        ...reads.map((it) => [...new Set(wordsOf(it))]),
        ...(readsAll ? [all.flatMap((it) => wordsOf(it).map((word) => `${it} ${word}`))] : []),
      ],
      logs: filesOf(name).filter((it) => it !== name),
      isLacked: names.some((it) => isLackedBy(name, it)),
    };
  };
  return Object.fromEntries(names.map((name) => [name, outcomeOf(name)]));
}

/** In a single run: each "reader source" of which the source cannot start before the reader has ended. */
function missedStarts(compilers, parallelism, sourcesOf) {
  const [started, ended, missed] = [new Set(), new Set(), new Set()];
  const names = Object.keys(compilers);
  const needs = (name) =>
    compilers[name].throws ? [] : sourcesOf(name).filter((it) => !missed.has(`${name} ${it}`));
  while (ended.size < names.length) {
    for (const name of names.filter((it) => !started.has(it))) {
      const isFree = compilers[name].dependencies.every((it) => ended.has(it));
      if (isFree && started.size - ended.size < parallelism) started.add(name);
    }
    const running = [...started].filter((it) => !ended.has(it));
    const next = running.find((it) => [...closureOf([it], needs)].every((one) => started.has(one)));
    if (next) ended.add(next);
    for (const name of next ? [] : running)
      for (const other of needs(name)) if (!started.has(other)) missed.add(`${name} ${other}`);
  }
  return missed;
}
