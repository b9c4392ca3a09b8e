// Node's own `import`, which the test runner does not replace in a required file.
module.exports = (url) => import(url);
