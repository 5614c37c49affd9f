// duckdb.js SQL_EXPRESSION COLUMNS DATA_FILE OUTPUT_FILE [SQL_AFTER_FROM]
// Writes one result a line, on one thread. Prints on standard error the seconds that the query
// took, which leave out the start of Node and of DuckDB.
'use strict';

const fs = require('fs');
const { DuckDBInstance } = require('@duckdb/node-api');

// The first two queries of a process take up to half as long again as the later ones.
const RUNS = 4;

const quote = (text) => `'${text.replace(/'/g, "''")}'`;

async function main(expression, columns, data, output, clauses = '') {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await instance.connect();
  const source = columns
    ? `read_json(${quote(data)}, format = 'newline_delimited', columns = ${columns})`
    : `read_ndjson_objects(${quote(data)})`;
  const query = `COPY (
      SELECT ${expression} FROM ${source} ${clauses}
    ) TO ${quote(output)} (FORMAT csv, HEADER false, DELIMITER '\t', QUOTE '')`;
  let best = Infinity;
  for (let run = 0; run < RUNS; run++) {
    fs.rmSync(output, { force: true });
    const start = performance.now();
    await connection.run(query);
    best = Math.min(best, performance.now() - start);
  }
  console.error(best / 1000);
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
