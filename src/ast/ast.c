#include "ast/ast.h"

#include "number/number.h"
#include "value/show.h"

Value ast_loop_item(const Ast *ast)
{
    while (ast && ast->role != ROLE_BODY)
        ast = ast->parent;
    return ast ? ast[-1].value : MISSING;
}

static const char *option_name(const Ast *option)
{
    return ast_call(option)->signature->options[option->option].name;
}

/* Writes a slash and a token just before `start`, and returns the new start. */
static char *prepend(char *start, const char *token, size_t length)
{
    start -= length + 1;
    *start = '/';
    memcpy(start + 1, token, length);
    return start;
}

bool ast_place(const Ast *ast)
{
    char pointer[POINTER_SIZE];
    char *start = pointer + sizeof pointer - 1;
    *start = '\0';
    for (const Ast *inner = ast; inner->parent; inner = ast_call(inner)) {
        if (ast_is_option(inner))
            start = prepend(start, option_name(inner), strlen(option_name(inner)));
        uint32_t index = ast_index(inner);
        while (ast_call(inner)->inlined) {
            inner = ast_call(inner);
            index += ast_index(inner) - 1;
        }
        char digits[DIGITS_SIZE];
        start = prepend(start, digits, (size_t)(integer_write(digits, index) - digits));
        assert(start >= pointer);
    }
    error_set_pointer(start);
    error_set_position(ast->position, false);
    return false;
}

bool ast_fail(const Ast *ast, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    error_begin(ARREXP_ERROR_BUILD);
    error_append_list(format, arguments);
    va_end(arguments);
    return ast_place(ast);
}

bool ast_refuse(const Ast *argument, const arrexp_syntax_info *syntax, const char *needs, Value got)
{
    ast_fail(argument, "'%s' needs %s as ", excerpt_name(ast_call(argument)->label).text, needs);
    if (ast_is_option(argument))
        error_append("its '%s', but got ", option_name(argument));
    else
        error_append("argument %u, but got ", ast_argument_number(argument));
    error_append_value(syntax, got);
    if (ast_is_wildcard(argument))
        error_append(" from %s", excerpt_name(argument->label).text);
    return false;
}

void error_append_value(const arrexp_syntax_info *syntax, Value value)
{
    if (!is_nullish(value))
        error_append("the %s ", type_name(value.type));
    error_append("%s", excerpt_value(value, syntax).text);
}
