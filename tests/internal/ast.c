/* The AST keeps an expression's shape, and says what each of its parts refers to and where it is.
 */
#include "ops/table.h"
#include "passes/resolve.h"
#include "support/suite.h"

typedef struct {
    arrexp_options options;
    Source source;
    Arena arena;
    Ast root;
} Resolved;

static void resolve(Resolved *out, arrexp_syntax syntax, const char *text)
{
    static const char constants[] = "{\"rate\": {\"de\": 19}}";
    *out = (Resolved){.options = {.size = sizeof out->options}};
    out->options.constants = arrexp_constants_new(constants, strlen(constants));
    out->source = (Source){.text = text,
                           .length = strlen(text),
                           .syntax = syntax_of(syntax),
                           .options = &out->options,
                           .signatures = &operator_table.signatures};
    Resolver resolver = {.operators = &operator_table, .arena = &out->arena};
    resolver_start(&resolver, &out->source);
    ck_assert_msg(source_parse(&out->source) &&
                      resolve_formula(&resolver, &out->root, out->source.formulas),
                  "%s", arrexp_last_error()->message);
    resolver_free(&resolver);
}

static void release(Resolved *resolved)
{
    source_free(&resolved->source);
    arena_free(&resolved->arena);
    arrexp_constants_free(resolved->options.constants);
}

static void describe_path(Text *out, const Ast *ast)
{
    if (ast->kind == AST_LOCAL)
        text_printf(out, "local%u", (unsigned)ast->local);
    else
        text_add(out, ast->kind == AST_DATA ? "data" : "constant");
    for (uint32_t i = 0; i < ast->path->count; i++) {
        Value key = ast->path->keys[i];
        if (key.type == ARREXP_STRING)
            text_printf(out, ".%.*s", (int)key.length, key.as.string);
        else
            text_printf(out, ".%g", key.as.number);
    }
}

/* Writes a tree as call(argument role:argument ...), with a literal as its own text. */
static void describe(Text *out, const char *text, const Ast *ast)
{
    static const char *const roles[ROLE_OVERLOAD + 1] = {
        [ROLE_LAZY] = "lazy",        [ROLE_BRANCH] = "branch", [ROLE_ATTEMPT] = "attempt",
        [ROLE_BODY] = "body",        [ROLE_NAME] = "name",     [ROLE_LABEL] = "label",
        [ROLE_OVERLOAD] = "overload"};
    if (roles[ast->role])
        text_printf(out, "%s:", roles[ast->role]);
    if (ast_is_option(ast))
        text_printf(out, "%s=", ast_call(ast)->signature->options[ast->option].name);
    if (ast->kind == AST_LITERAL) {
        text_append(out, text + ast->span.start, ast->span.end - ast->span.start);
    } else if (ast->kind == AST_CALL || ast->kind == AST_OPTIONS) {
        text_printf(out, "%s(", ast->kind == AST_CALL ? ast->callee->signature.name : "");
        for (uint32_t i = 0; i < ast->count; i++) {
            text_add(out, i ? " " : "");
            describe(out, text, &ast->args[i]);
        }
        text_add(out, ")");
    } else {
        describe_path(out, ast);
    }
}

static const struct {
    const char *expression, *tree;
} trees[] = {
    {"[\"+\", 1, [\"*\", 2, 3]]", "+(1 *(2 3))"},
    {"[\"list\", \"$a.b\", [\"field\", \"a\", 0, -1], [\"data\"], \"$rate.de\"]",
     "list(data.a.b data.a.0.-1 data constant.rate.de)"},
    {"[\"if\", \"$a\", 1, [\"literal\", \"$b\"]]",
     "if(lazy:data.a branch:1 branch:[\"literal\", \"$b\"])"},
    {"[\"match\", \"$a\", [1, 2], \"x\", null]",
     "match(data.a label:[1, 2] branch:\"x\" branch:null)"},
    {"[\"let\", \"a\", \"$a\", \"rate\", \"$a\", [\"list\", \"$rate.de\", [\"var\", \"a\"]]]",
     "let(name:\"a\" data.a name:\"rate\" local0.a list(local1.rate.de local0.a))"},
    {"[\"list\", [\"reduce\", \"$x\", \"$t\", \"t\", \"x\", [\"+\", \"$t\", \"$x\"]], \"$x\"]",
     "list(reduce(data.x data.t name:\"t\" name:\"x\" body:+(local0.t local1.x)) data.x)"},
    {"[\"jsonlogic-try\", \"e\", \"$e\", \"$e\"]",
     "jsonlogic-try(name:\"e\" attempt:data.e lazy:local0.e)"},
    {"[\"number-format\", 1, {\"unit\": \"$u\", \"locale\": \"de\"}]",
     "number-format(1 (unit=data.u locale=\"de\"))"},
    {"[\"jsonlogic-math\", \"min\", 1]", "min(overload:\"min\" 1)"},
};

START_TEST(names_and_roles_are_resolved)
{
    Resolved resolved;
    resolve(&resolved, ARREXP_JSON, trees[_i].expression);
    Text tree = {0};
    describe(&tree, trees[_i].expression, &resolved.root);
    ck_assert_str_eq(text_string(&tree), trees[_i].tree);
    text_free(&tree);
    release(&resolved);
}

static void list_spans(Text *out, const char *text, const Ast *ast)
{
    text_printf(out, "%u<%.*s> ", (unsigned)ast->id, (int)(ast->span.end - ast->span.start),
                text + ast->span.start);
    for (uint32_t i = 0; i < ast->count; i++) {
        ck_assert_ptr_eq(ast->args[i].parent, ast);
        list_spans(out, text, &ast->args[i]);
    }
}

static const struct {
    arrexp_syntax syntax;
    const char *text, *spans;
} spans[] = {
    {ARREXP_JSON, " [\"-\", [\"pi\"] , 2.5] ", "0<[\"-\", [\"pi\"] , 2.5]> 1<[\"pi\"]> 2<2.5> "},
    {ARREXP_DALA, "$a * 2 - 1", "0<$a * 2 - 1> 1<$a * 2> 2<$a> 3<2> 4<1> "},
};

START_TEST(each_node_has_an_id_and_a_span)
{
    Resolved resolved;
    resolve(&resolved, spans[_i].syntax, spans[_i].text);
    Text listed = {0};
    list_spans(&listed, spans[_i].text, &resolved.root);
    ck_assert_str_eq(text_string(&listed), spans[_i].spans);
    text_free(&listed);
    release(&resolved);
}

void add_tests(TCase *tests)
{
    add_test_for_each(tests, names_and_roles_are_resolved, trees);
    add_test_for_each(tests, each_node_has_an_id_and_a_span, spans);
}
