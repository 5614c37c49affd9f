/* rule.json written by hand on cJSON, for JSON Lines on standard input. */
#include <cJSON.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const cJSON *field(const cJSON *record, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(record, key);
}

static bool rule(const cJSON *record)
{
    if (!cJSON_IsTrue(field(record, "active")))
        return false;
    double qty = cJSON_GetNumberValue(field(record, "qty"));
    if (qty < 10)
        return false;
    const char *status = cJSON_GetStringValue(field(record, "status"));
    return (status && strcmp(status, "fault") == 0) ||
           cJSON_GetNumberValue(field(record, "price")) * qty > 2500;
}

int main(void)
{
    char *line = NULL;
    size_t capacity = 0;
    bool ok = true;
    while (ok && getline(&line, &capacity, stdin) > 0) {
        cJSON *record = cJSON_Parse(line);
        ok = record && puts(rule(record) ? "true" : "false") != EOF;
        cJSON_Delete(record);
    }
    free(line);
    return ok && !ferror(stdin) && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
