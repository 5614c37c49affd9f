#include "cli/validate.h"

/* Any evaluation checks the whole record, even that of a constant. */
arrexp_program *compile_validator(unsigned flags)
{
    return arrexp_compile("0", 1,
                          &(arrexp_options){.size = sizeof(arrexp_options), .flags = flags});
}

bool validate_json(const char *text, size_t length, unsigned flags)
{
    arrexp_program *program = compile_validator(flags);
    arrexp_context *context = program ? arrexp_context_new() : NULL;
    bool valid = context && arrexp_eval_json(context, program, text, length).type != ARREXP_ERROR;
    arrexp_context_free(context);
    arrexp_program_free(program);
    return valid;
}
