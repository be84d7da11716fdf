/** @param {string} name */
exports.capitalised = (name) => name[0].toUpperCase() + name.slice(1);

/** @param {readonly string[]} names */
exports.quoted = (names) => names.map((name) => `'${name}'`);
