const { struct } = require('./kinds.cjs').takes;
const { capitalised } = require('./names.cjs');

/** @param {string} job */
const structName = (job) => `${capitalised(job)}Job`;

/** @type {(includes: string[], body: string) => string} */
const header = (includes, body) => `#pragma once

${includes.map((path) => `#include "${path}"`).join('\n')}

namespace islets::jobs {

${body}

}  // namespace islets::jobs
`;

/**
 * A field that is not optional has no default, so work that leaves it out does not compile.
 * @type {(name: string, job: import('./kinds.cjs').Job) => string}
 */
function jobStruct(name, { takes, gives = {} }) {
  const fields = Object.entries(gives);
  return [
    `struct ${structName(name)} {`,
    `  static constexpr const char* kName = "${name}";`,
    ...Object.entries(takes).map(([member, { cpp }]) => `  ${cpp} ${member};`),
    `  static ${structName(name)} read(Call& call) { return ${struct(structName(name), takes).read}; }`,
    '  struct Fields {',
    ...fields.map(([field, { cpp, isOptional }]) => `    ${cpp} ${field}${isOptional ? ' = {}' : ''};`),
    '    void moveTo([[maybe_unused]] Result& result) {',
    ...fields.map(([field, { isSpread }]) =>
      isSpread
        ? `      result.addEach(std::move(${field}));`
        : `      result.add("${field}", std::move(${field}));  // NOLINT(performance-move-const-arg)`,
    ),
    '    }',
    '  };',
    '};',
  ].join('\n');
}

/** @type {(name: string, table: import('./kinds.cjs').Table) => string} */
exports.cppHeader = (name, { includes, jobs }) =>
  header(
    [...includes.map((path) => `core/${path}`), 'jobs/arguments.h', 'jobs/job.h'],
    [
      ...Object.entries(jobs).map(([job, declaration]) => jobStruct(job, declaration)),
      `using ${capitalised(name)}Jobs = JobList<${Object.keys(jobs).map(structName).join(', ')}>;`,
    ].join('\n\n'),
  );

/** @param {string[]} names */
exports.cppTableList = (names) =>
  header(
    ['jobs/job.h'],
    [
      ...names.map((name) => `JobTable ${name}Jobs();`),
      `inline std::vector<JobTable> allTables() { return {${names.map((name) => `${name}Jobs()`).join(', ')}}; }`,
    ].join('\n'),
  );
