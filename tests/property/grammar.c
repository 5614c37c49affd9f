#include "property/grammar.h"

#include "ops/table.h"
#include "property/random.h"
#include "support/signature.h"

/* Throughout this file, ' stands for a double quote. */

#define CHOICES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* The expressions with no parts. Wildcards are listed often, since constants alone would fold. */
static const struct {
    Types type;
    const char *const *choices;
} leaves[] = {
    {TYPE_NULL, CHOICES("null", "['get','absent']")},
    {TYPE_BOOLEAN, CHOICES("true", "false", "'$b'", "['==','$s','a']")},
    {TYPE_NUMBER, CHOICES("0", "1", "2", "-1.5", "1e308", "'$n'", "'$n'", "'$o.n'", "'$o.n'")},
    {TYPE_STRING, CHOICES("''", "'a'", "'Straße 7'", "'12'", "'$s'", "'$s'", "'$o.s'")},
    {TYPE_ARRAY,
     CHOICES("['list']", "['literal',[3,1,2]]", "['literal',['b','a']]", "'$a'", "'$a'", "'$o.a'")},
    {TYPE_OBJECT, CHOICES("['dict']", "['literal',{'a':1}]", "['data']", "'$o'", "['get','o']")},
};

/* These have any type, or are missing. */
static const char *const *const unknowns = CHOICES("'$v'", "'$v'", "'$v.a'", "'$v.0'", "'$absent'");

/*
 * The arguments that must be literals of a special form, by the word that names them in a row.
 * A word applies to one operator alone if that name and a space come before it.
 * Where the word is `ordered`, its nth use in a call takes the nth choice.
 */
static const struct {
    const char *word;
    const char *const *choices;
    bool ordered;
} literals[] = {
    {"name", CHOICES("'v'", "'v'", "'n'", "'s'"), false},
    {"total-name", CHOICES("'n'", "'s'"), false},
    {"item-name", CHOICES("'v'"), false},
    {"json", CHOICES("1", "'$n'", "[2,0.5]", "['+',1]", "{'a':[]}"), false},
    {"field key", CHOICES("'o'", "'a'", "'n'", "'v'", "-1", "0"), false},
    {"parse-json text", CHOICES("'[1,{}]'", "'12'", "'$s'", "['to-json','$v']"), false},
    {"relation", CHOICES("'=='", "'!='", "'==='", "'!=='", "'<'", "'<='", "'>'", "'>='"), false},
    {"operation", CHOICES("'+'", "'-'", "'*'", "'/'", "'%'", "'min'", "'max'"), false},
    {"curve", CHOICES("['linear']", "['exponential',2]"), false},
    {"stop", CHOICES("0", "1.5", "4"), true},
    {"label", CHOICES("[0,2]", "1", "-7"), true},
    {"label", CHOICES("'a'", "['','12']", "'x'"), true},
    {"from-entries array", CHOICES("['entries','$o']", "['list',['list','$s','$v']]", "'$a'"),
     false},
    {"pick key", CHOICES("'a'", "'n'", "'$s'", "'$v'"), false},
    {"omit key", CHOICES("'a'", "'n'", "'$s'", "'$v'"), false},
    {"compare-versions a", CHOICES("'1.2.3'", "'v12'", "'12.0.0-rc.1'", "'$s'"), false},
    {"compare-versions b", CHOICES("'1.10'", "'12'", "['string','$n']", "'$v'"), false},
    {"address", CHOICES("'10.1.2.3'", "'2001:db8::1'", "['concat','10.0.0.','$n']", "'$v'"), false},
    {"cidr", CHOICES("'10.0.0.0/31'", "'::/0'", "['concat','10.0.0.0/','$n']", "'$s'"), false},
    {"matches pattern", CHOICES("'a'", "'^s.*e\\\\b'", "'\\\\d+|é$'", "'^\\\\p{L}*$'", "'$s'"),
     false},
    {"capture pattern", CHOICES("'(a)|(1)'", "'(\\\\w*)*'", "'$s'", "'$v'"), false},
    {"find-all pattern", CHOICES("'.'", "'a*?'", "'\\\\d+'", "'$s'"), false},
    {"substitute pattern", CHOICES("'(a)'", "'(\\\\s)|$'", "''", "'$s'"), false},
    {"split-on pattern", CHOICES("'\\\\s*'", "'a'", "''", "'$s'"), false},
    {"replacement", CHOICES("''", "'<\\\\0>'", "'\\\\1'", "'$s'"), false},
    {"flags", CHOICES("''", "'i'", "'ms'", "['if','$b','i','']", "'$s'"), false},
    {"time", CHOICES("'2026-03-29T02:30'", "1792888200000", "'$n'", "['now']", "'$v'"), false},
    {"parse-time text", CHOICES("'2026-10-25 02:30'", "'2026-03-01'", "['format-time','$n']"),
     false},
    {"time-between from", CHOICES("'2024-02-29'", "'$n'", "['now']", "'$v'"), false},
    {"time-between to", CHOICES("'2026-03-29T02:30'", "'$n'", "'$o.n'"), false},
    {"add-time amount", CHOICES("1", "-13", "'$n'", "'$v'"), false},
    {"zone",
     CHOICES("'UTC'", "'Europe/Berlin'", "['concat','+0','$n']", "['if','$b','Japan','$s']"),
     false},
    {"unit", CHOICES("'year'", "'months'", "'hour'", "['if','$b','day','$s']"), false},
    {"time-part part", CHOICES("'week'", "'day-of-year'", "['if','$b','hour','$s']"), false},
    {"parse-time pattern", CHOICES("'%F'", "'%F %H:%M'", "['concat','%FT%T.%L','%z']", "'$s'"),
     false},
    {"format-time pattern", CHOICES("'%a %e %B %Y'", "'%T %Z'", "['concat','%','$s']"), false},
};

/* No ordered word has fewer choices than this. */
enum {
    MOST_REPEATS = 3
};

/* The operators that build only inside another call. */
static const struct {
    const char *name, *before, *after;
} surroundings[] = {
    {"var", "['let','v','$a','n','$o.n','s','b',", "]"},
};

/* A call that is being written. */
typedef struct {
    Text *out;
    const Operator *row;
    Types wanted; /* of its result */
    int depth;
    uint32_t index; /* of the next argument */
    size_t style;   /* chooses between the entries of `literals` for one word */
} Draft;

static void add_expression(Text *out, Types wanted, int depth);

static void add_form(Text *out, const char *form)
{
    for (; *form; form++)
        text_append(out, *form == '\'' ? "\"" : form, 1);
}

static void add_choice(Text *out, const char *const *choices)
{
    size_t count = 1;
    while (choices[count])
        count++;
    add_form(out, choices[random_below(count)]);
}

static bool names_word(const char *entry, const Operator *row, const char *word)
{
    size_t length = strlen(row->name);
    bool qualified = strncmp(entry, row->name, length) == 0 && entry[length] == ' ';
    return strcmp(qualified ? entry + length + 1 : entry, word) == 0;
}

/* Returns false if the word names an ordinary expression. */
static bool add_literal(const Draft *draft, const char *word, size_t turn)
{
    size_t entries[LENGTH_OF(literals)];
    size_t count = 0;
    for (size_t i = 0; i < LENGTH_OF(literals); i++) {
        if (names_word(literals[i].word, draft->row, word))
            entries[count++] = i;
    }
    if (!count)
        return false;
    size_t entry = entries[draft->style % count];
    if (literals[entry].ordered)
        add_form(draft->out, literals[entry].choices[turn]);
    else
        add_choice(draft->out, literals[entry].choices);
    return true;
}

static void add_argument(Draft *draft, const Word *word, size_t turn)
{
    Types types = operator_accepts(draft->row->takes, draft->index++);
    /* An operator that may give anything usually gives one of its arguments. */
    if (draft->row->gives == ANY_VALUE && types == ANY_VALUE && random_below(8))
        types = draft->wanted;
    text_add(draft->out, ",");
    if (!add_literal(draft, word->text, turn))
        add_expression(draft->out, types, draft->depth);
}

static void add_repeats(Draft *draft, const Signature *signature)
{
    size_t least = draft->row->min_args >= signature->required || random_below(4);
    size_t turns = least + random_below(MOST_REPEATS + 1 - least);
    for (size_t turn = 0; turn < turns; turn++) {
        for (size_t i = signature->repeat_end - signature->repeated; i < signature->repeat_end; i++)
            add_argument(draft, &signature->words[i], turn);
    }
}

static void add_arguments(Draft *draft)
{
    Signature signature = signature_read(draft->row->arguments);
    for (size_t i = 0; i < signature.count;) {
        if (signature.words[i].opens_option && random_below(2))
            return;
        if (i + signature.repeated == signature.repeat_end && signature.repeated) {
            add_repeats(draft, &signature);
            i = signature.repeat_end;
        } else {
            add_argument(draft, &signature.words[i++], 0);
        }
    }
}

static void add_call(Text *out, const Operator *row, Types wanted, int depth)
{
    const char *after = "";
    for (size_t i = 0; i < LENGTH_OF(surroundings); i++) {
        if (strcmp(surroundings[i].name, row->name) == 0) {
            add_form(out, surroundings[i].before);
            after = surroundings[i].after;
        }
    }
    text_printf(out, "[\"%s\"", row->name);
    add_arguments(&(Draft){out, row, wanted, depth, .style = (size_t)random_bits()});
    text_add(out, "]");
    add_form(out, after);
}

/* An index into `leaves`, of one of the types. */
static size_t random_type(Types types)
{
    for (;;) {
        size_t i = random_below(LENGTH_OF(leaves));
        if (leaves[i].type & types)
            return i;
    }
}

/* Operators that may give anything are so many that they would crowd out the others. */
static const Operator *random_row(Types type)
{
    static size_t count;
    while (operator_at(&operator_table, count))
        count++;
    for (;;) {
        const Operator *row = operator_at(&operator_table, random_below(count));
        if (row->gives & type && (row->gives != ANY_VALUE || !random_below(3)))
            return row;
    }
}

static void add_expression(Text *out, Types wanted, int depth)
{
    /* Now and then the type is a wrong one, so that errors are compared too. */
    if (!random_below(30))
        wanted = ANY_VALUE;
    size_t type = random_type(wanted);
    if (wanted == ANY_VALUE && !random_below(5))
        add_choice(out, unknowns);
    else if (depth > 0 && random_below(3))
        add_call(out, random_row(leaves[type].type), leaves[type].type, depth - 1);
    else
        add_choice(out, leaves[type].choices);
}

void random_call(Text *out, const Operator *row, int depth)
{
    add_call(out, row, leaves[random_type(row->gives)].type, depth);
}

void random_data(Text *out)
{
    static const char *const keys[] = {"a", "n", "s", "0", NULL};
    text_printf(out, "{\"n\": %zu, ", random_below(5));
    add_form(out, "'s': 'a', 'a': [2, 0.5, -1], 'b': true, 'v': ");
    random_json(out, keys, 2);
    add_form(out, ", 'o': {'n': 0.25, 's': ' é\\n', 'a': ['x', '']}}");
}
