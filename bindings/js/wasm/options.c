/*
 * JavaScript calls the public functions directly, but it cannot make a pointer to a function. So
 * the two structures that hold callbacks are filled in here.
 */
#include "boundary.h"

#include <arrexp/arrexp.h>

/* The callbacks that a program has. src/options.ts gives the same numbers. */
enum {
    WITH_PRINT = 1,
    WITH_TRACE = 2,
    WITH_CLOCK = 4,
};

IMPORT("host", "call")
arrexp_value host_call(arrexp_context *context, const arrexp_value *args, size_t count, void *user);
IMPORT("host", "print") bool host_print(const char *text, size_t length, void *user);
IMPORT("host", "trace") void host_trace(const arrexp_trace_event *event, void *user);
IMPORT("host", "warn") void host_warn(const arrexp_error *warning, void *user);
IMPORT("host", "clock") double host_clock(void *user);
IMPORT("intl", "zoneOffset")
bool intl_zone_offset(const char *zone, double time, int32_t *seconds, void *user);

EXPORT("options_size") size_t options_size(void);
EXPORT("function_size") size_t function_size(void);
EXPORT("fill_options")
void fill_options(arrexp_options *options, arrexp_syntax syntax, unsigned flags, double max_steps,
                  size_t max_memory, const arrexp_function *functions, size_t function_count,
                  arrexp_constants *constants, unsigned callbacks);
EXPORT("fill_function")
void fill_function(arrexp_function *function, const char *name, uint32_t min_args,
                   uint32_t max_args, const char *types, void *user, bool pure);

size_t options_size(void)
{
    return sizeof(arrexp_options);
}

size_t function_size(void)
{
    return sizeof(arrexp_function);
}

void fill_options(arrexp_options *options, arrexp_syntax syntax, unsigned flags, double max_steps,
                  size_t max_memory, const arrexp_function *functions, size_t function_count,
                  arrexp_constants *constants, unsigned callbacks)
{
    *options = (arrexp_options){
        .size = sizeof *options,
        .syntax = syntax,
        .flags = flags,
        .max_steps = (uint64_t)max_steps,
        .max_memory = max_memory,
        .functions = functions,
        .function_count = function_count,
        .print = callbacks & WITH_PRINT ? host_print : NULL,
        .trace = callbacks & WITH_TRACE ? host_trace : NULL,
        .warn = host_warn,
        .clock = callbacks & WITH_CLOCK ? host_clock : NULL,
        .zone_offset = intl_zone_offset,
        .constants = constants,
    };
}

void fill_function(arrexp_function *function, const char *name, uint32_t min_args,
                   uint32_t max_args, const char *types, void *user, bool pure)
{
    *function = (arrexp_function){name, min_args, max_args, types, host_call, user, pure};
}
