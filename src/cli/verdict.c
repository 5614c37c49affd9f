#include "cli/verdict.h"

#include <stdatomic.h>

static atomic_bool any_truthy;

void verdict_note_truthy(void)
{
    /* Storing each time would make the cores fight over the flag's cache line. */
    if (!atomic_load(&any_truthy))
        atomic_store(&any_truthy, true);
}

Status verdict_status(const Options *options)
{
    bool asked = options->exit_status && options->mode == MODE_EVALUATE;
    return asked && !atomic_load(&any_truthy) ? STATUS_NONE_TRUTHY : STATUS_OK;
}
