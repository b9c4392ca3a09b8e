// An engine for the benchmark. It is never loaded, so that only following its packages is timed.
module.exports = () => [require('@babel/core'), require('@babel/preset-env')];
