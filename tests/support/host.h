/* Data as a host would hold it: a cJSON tree, or C values for slots. */
#ifndef SUPPORT_HOST_H
#define SUPPORT_HOST_H

#include "support/text.h"

#include <arrexp/arrexp.h>
#include <cJSON.h>

/* cJSON's own parse of the text; NULL if that is not strict JSON that a tree holds faithfully. */
cJSON *host_tree(const Text *json, bool lenient);

/* The tree as C values, whose strings point into it. Release them with host_value_free(). */
arrexp_value host_value(const cJSON *tree);
void host_value_free(arrexp_value value);

/* A slot for each of the program's variables. Release the array with free(). */
arrexp_value *host_slots(const arrexp_program *program, arrexp_value record);

#endif
