// duckdb.js SQL_EXPRESSION COLUMNS DATA_FILE OUTPUT_FILE
// Writes one result a line, on one thread. Prints on standard error the seconds that the query
// took, which leave out the start of Node and of DuckDB.
'use strict';

const fs = require('fs');
const { DuckDBInstance } = require('@duckdb/node-api');

const quote = (text) => `'${text.replace(/'/g, "''")}'`;

async function main(expression, columns, data, output) {
  const instance = await DuckDBInstance.create(':memory:', { threads: '1' });
  const connection = await instance.connect();
  const select = `SELECT ${expression}
    FROM read_json(${quote(data)}, format = 'newline_delimited', columns = ${columns})`;
  const copy = (query) => connection.run(
    `COPY (${query}) TO ${quote(output)} (FORMAT csv, HEADER false, DELIMITER '\t', QUOTE '')`);

  await copy(`${select} LIMIT 50000`); // to warm up
  fs.unlinkSync(output);
  const start = performance.now();
  await copy(select);
  console.error((performance.now() - start) / 1000);
}

main(...process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
