#include "api/common.h"

arrexp_context *context;
arrexp_program *program;

static void set_up(void)
{
    context = arrexp_context_new();
    ck_assert_ptr_nonnull(context);
}

static void tear_down(void)
{
    arrexp_context_free(context);
    arrexp_program_free(program);
    context = NULL;
    program = NULL;
}

void use_context(TCase *tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
}

bool compile(const char *text, const arrexp_options *options)
{
    arrexp_program_free(program);
    program = arrexp_compile(text, strlen(text), options);
    return program != NULL;
}

bool compile_tree(const cJSON *tree, const arrexp_options *options)
{
    arrexp_program_free(program);
    program = arrexp_compile_tree(tree, options);
    return program != NULL;
}

static const arrexp_program *compiled(void)
{
    require(program, "it did not compile: %s", arrexp_last_error()->message);
    return program;
}

arrexp_value eval_json(const char *data)
{
    return arrexp_eval_json(context, compiled(), data, data ? strlen(data) : 0);
}

arrexp_value eval_tree(const cJSON *tree)
{
    return arrexp_eval_tree(context, compiled(), tree);
}

arrexp_value eval_slots(const arrexp_value *slots)
{
    return arrexp_eval_slots(context, compiled(), slots,
                             arrexp_program_info(compiled())->variable_count);
}

arrexp_value run(const char *text, const char *data, const arrexp_options *options)
{
    compile(text, options);
    return eval_json(data);
}

const char *shown(arrexp_value value)
{
    const char *json = arrexp_to_json(context, value, NULL);
    return json ? json : arrexp_last_error()->message;
}
