const { transform } = require('./transform.cjs');

module.exports = function (content) {
  return transform(content, this.getOptions());
};
