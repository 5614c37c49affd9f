/* What a custom function may call. */
#include "advice/fail.h"
#include "eval/nodes.h"

Value arrexp_keep(Context *context, Value value)
{
    return host_keep(context, value);
}

Value arrexp_fail(const char *message)
{
    error_set_text(message, message ? strnlen(message, MESSAGE_SIZE) : 0);
    return FAILURE;
}
