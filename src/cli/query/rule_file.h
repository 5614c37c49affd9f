/* The file of --rules: a JSON object with a rule in each member. */
#ifndef CLI_QUERY_RULE_FILE_H
#define CLI_QUERY_RULE_FILE_H

#include "cli/query/parts.h"

/*
 * Adds the rules of a file that is a valid JSON object. With `quoted`, a rule that is a string
 * stands for the text in it.
 */
void rule_file_split(Parts *parts, const Text *file, bool quoted);

/* Moves an error's place from a rule's source to the file. One with no place gets the name's. */
void rule_file_place(const Parts *parts, const Part *rule, const Text *file, arrexp_error *error);

#endif
