#include "property/grammar.h"

#include "ops/table.h"
#include "property/random.h"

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

/* The literals that can have each role. Labels and stops are taken in order, so that none repeats.
 */
static const struct {
    Role role;
    const char *const *choices;
} literals[] = {
    {ROLE_NAME, CHOICES("'v'", "'v'", "'n'", "'s'")},
    {ROLE_REFERENCE, CHOICES("'v'", "'v'", "'n'", "'s'")},
    {ROLE_JSON, CHOICES("1", "'$n'", "[2,0.5]", "['+',1]", "{'a':[]}")},
    {ROLE_KEY, CHOICES("'o'", "'a'", "'n'", "'v'", "-1", "0")},
    {ROLE_CURVE, CHOICES("['linear']", "['exponential',2]")},
    {ROLE_STOP, CHOICES("0", "1.5", "4")},
    {ROLE_LABEL, CHOICES("[0,2]", "1", "-7")},
    {ROLE_LABEL, CHOICES("'a'", "['','12']", "'x'")},
};

/* Labels and stops have this many choices. */
enum {
    MOST_REPEATS = 3
};

#define FLAGS CHOICES("''", "'i'", "'ms'", "['if','$b','i','']", "'$s'")
#define TIMES CHOICES("'2026-03-29T02:30'", "1792888200000", "'$n'", "['now']", "'$v'")
#define ZONES \
    CHOICES("'UTC'", "'Europe/Berlin'", "['concat','+0','$n']", "['if','$b','Japan','$s']")
#define UNITS CHOICES("'year'", "'months'", "'hour'", "['if','$b','day','$s']")
#define KEYS CHOICES("'a'", "'n'", "'$s'", "'$v'")

/* By operator and then by argument, samples for those in which most random values would fail. */
static const struct {
    const char *name;
    const char *const *choices[4];
} samples[] = {
    {"reduce", {[2] = CHOICES("'n'", "'s'"), CHOICES("'v'")}},
    {"parse-json", {CHOICES("'[1,{}]'", "'12'", "'$s'", "['to-json','$v']")}},
    {"from-entries", {CHOICES("['entries','$o']", "['list',['list','$s','$v']]", "'$a'")}},
    {"pick", {[1] = KEYS, KEYS, KEYS}},
    {"omit", {[1] = KEYS, KEYS, KEYS}},
    {"compare-versions",
     {CHOICES("'1.2.3'", "'v12'", "'12.0.0-rc.1'", "'$s'"),
      CHOICES("'1.10'", "'12'", "['string','$n']", "'$v'")}},
    {"in-network",
     {CHOICES("'10.1.2.3'", "'2001:db8::1'", "['concat','10.0.0.','$n']", "'$v'"),
      CHOICES("'10.0.0.0/31'", "'::/0'", "['concat','10.0.0.0/','$n']", "'$s'")}},
    {"matches",
     {[1] = CHOICES("'a'", "'^s.*e\\\\b'", "'\\\\d+|é$'", "'^\\\\p{L}*$'", "'$s'"), FLAGS}},
    {"capture", {[1] = CHOICES("'(a)|(1)'", "'(\\\\w*)*'", "'$s'", "'$v'"), FLAGS}},
    {"find-all", {[1] = CHOICES("'.'", "'a*?'", "'\\\\d+'", "'$s'"), FLAGS}},
    {"substitute",
     {[1] = CHOICES("'(a)'", "'(\\\\s)|$'", "''", "'$s'"),
      CHOICES("''", "'<\\\\0>'", "'\\\\1'", "'$s'"),
      FLAGS}},
    {"split-on", {[1] = CHOICES("'\\\\s*'", "'a'", "''", "'$s'"), FLAGS}},
    {"parse-time",
     {CHOICES("'2026-10-25 02:30'", "'2026-03-01'", "['format-time','$n']"), ZONES,
      CHOICES("'%F'", "'%F %H:%M'", "['concat','%FT%T.%L','%z']", "'$s'")}},
    {"format-time", {TIMES, ZONES, CHOICES("'%a %e %B %Y'", "'%T %Z'", "['concat','%','$s']")}},
    {"time-part", {TIMES, CHOICES("'week'", "'day-of-year'", "['if','$b','hour','$s']"), ZONES}},
    {"add-time", {TIMES, CHOICES("1", "-13", "'$n'", "'$v'"), UNITS, ZONES}},
    {"start-of", {TIMES, UNITS, ZONES}},
    {"time-between",
     {CHOICES("'2024-02-29'", "'$n'", "['now']", "'$v'"),
      CHOICES("'2026-03-29T02:30'", "'$n'", "'$o.n'"), UNITS, ZONES}},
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
    const Operator *callee;
    Types wanted; /* of its result */
    int depth;
    size_t style;   /* chooses between the entries of `literals` for one role */
    size_t ordered; /* how many labels or stops it has so far */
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

static void add_literal(Draft *draft, Role role)
{
    size_t entries[LENGTH_OF(literals)];
    size_t count = 0;
    for (size_t i = 0; i < LENGTH_OF(literals); i++) {
        if (literals[i].role == role)
            entries[count++] = i;
    }
    if (!count)
        die("the grammar has no literal for role %d", (int)role);
    const char *const *choices = literals[entries[draft->style % count]].choices;
    if (role == ROLE_LABEL || role == ROLE_STOP)
        add_form(draft->out, choices[draft->ordered++]);
    else
        add_choice(draft->out, choices);
}

static const char *const *samples_for(const Signature *signature, uint32_t index)
{
    for (size_t i = 0; index < LENGTH_OF(samples[0].choices) && i < LENGTH_OF(samples); i++) {
        if (strcmp(samples[i].name, signature->name) == 0)
            return samples[i].choices[index];
    }
    return NULL;
}

static void add_argument(Draft *draft, uint32_t index, Role role)
{
    const Signature *signature = &draft->callee->signature;
    const Overloads *overloads = draft->callee->overloads;
    Types types = signature_takes(signature, index);
    /* An operator that may give anything usually gives one of its arguments. */
    if (signature->gives == ANY_VALUE && types == ANY_VALUE && random_below(8))
        types = draft->wanted;
    text_add(draft->out, ",");
    if (samples_for(signature, index))
        add_choice(draft->out, samples_for(signature, index));
    else if (role == ROLE_OVERLOAD)
        text_printf(draft->out, "\"%s\"",
                    overloads->strict[random_below(overloads->count)].signature.name);
    else if (role_is_expression(role))
        add_expression(draft->out, types, draft->depth);
    else
        add_literal(draft, role);
}

static uint32_t random_count(const Signature *signature)
{
    uint32_t repeated = signature->repeated[1] ? 2 : 1;
    uint32_t least = signature->min_args;
    if (signature->max_args != MANY)
        return least +
               repeated * (uint32_t)random_below((signature->max_args - least) / repeated + 1);
    /* What repeats is seldom left out altogether. */
    least += least == 0 && random_below(4) ? repeated : 0;
    return least + repeated * (uint32_t)random_below(MOST_REPEATS);
}

static void add_arguments(Draft *draft)
{
    uint32_t count = random_count(&draft->callee->signature);
    for (uint32_t i = 0; i < count; i++)
        add_argument(draft, i, signature_role(&draft->callee->signature, i, count));
}

static void add_call(Text *out, const Operator *callee, Types wanted, int depth)
{
    const char *after = "";
    for (size_t i = 0; i < LENGTH_OF(surroundings); i++) {
        if (strcmp(surroundings[i].name, callee->signature.name) == 0) {
            add_form(out, surroundings[i].before);
            after = surroundings[i].after;
        }
    }
    text_printf(out, "[\"%s\"", callee->signature.name);
    add_arguments(&(Draft){out, callee, wanted, depth, .style = (size_t)random_bits()});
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
static const Operator *random_operator(Types type)
{
    static size_t count;
    while (operator_table.at(count))
        count++;
    for (;;) {
        const Operator *callee = operator_table.at(random_below(count));
        if (callee->signature.gives & type &&
            (callee->signature.gives != ANY_VALUE || !random_below(3)))
            return callee;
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
        add_call(out, random_operator(leaves[type].type), leaves[type].type, depth - 1);
    else
        add_choice(out, leaves[type].choices);
}

void random_call(Text *out, const Operator *callee, int depth)
{
    add_call(out, callee, leaves[random_type(callee->signature.gives)].type, depth);
}

void random_data(Text *out)
{
    static const char *const keys[] = {"a", "n", "s", "0", NULL};
    text_printf(out, "{\"n\": %zu, ", random_below(5));
    add_form(out, "'s': 'a', 'a': [2, 0.5, -1], 'b': true, 'v': ");
    random_json(out, keys, 2);
    add_form(out, ", 'o': {'n': 0.25, 's': ' é\\n', 'a': ['x', '']}}");
}
