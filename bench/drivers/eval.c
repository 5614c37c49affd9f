/*
 * Times evaluation alone, on slots filled beforehand from a JSON array of records. Prints each
 * record's result on standard output, and the seconds for one evaluation on standard error.
 */
#include "driver.h"
#include "rows.h"

#include <stdlib.h>
#include <string.h>

/* Every result is added to this, so that the optimiser cannot drop an evaluation. */
static volatile uint64_t sink;

static inline arrexp_value evaluate(const Rows *rows, size_t row)
{
    return arrexp_eval_slots(rows->context, rows->program, rows->slots + row * rows->width,
                             rows->width);
}

static void evaluate_all(const void *argument)
{
    const Rows rows = *(const Rows *)argument;
    uint64_t total = 0;
    for (size_t i = 0; i < rows.count; i++) {
        arrexp_value result = evaluate(&rows, i);
        uint64_t bits = 0;
        memcpy(&bits, &result.as, sizeof bits);
        total += bits + result.length;
    }
    sink = total;
}

int main(int argc, char **argv)
{
    if (argc != 4 && argc != 5)
        die("usage: eval EXPR_FILE RECORDS_FILE SECONDS [CONSTANTS_FILE]");
    Rows rows = rows_load(argv[1], argv[2], argv[4]);
    for (size_t i = 0; i < rows.count; i++)
        print_value(rows.context, evaluate(&rows, i));
    report_time(evaluate_all, &rows, rows.count, argv[3]);
    rows_free(&rows);
    return EXIT_SUCCESS;
}
