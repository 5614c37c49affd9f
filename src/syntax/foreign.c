#include "syntax/foreign.h"

#include "json/token.h"

/* Each of our names, and then theirs with spaces between them. */
static const struct {
    const char *ours, *theirs;
} translations[] = {
    {"all", "and &&"},
    {"any", "or ||"},
    {"!", "not"},
    {"==", "=== = eq equals"},
    {"!=", "!== <> ne neq"},
    {"<", "lt"},
    {"<=", "le lte =<"},
    {">", "gt"},
    {">=", "ge gte =>"},
    {"+", "add plus"},
    {"-", "sub subtract minus"},
    {"*", "mul multiply times"},
    {"/", "div divide"},
    {"%", "mod modulo"},
    {"^", "pow power **"},
    {"if", "?: ? cond ternary ifelse"},
    {"match", "switch"},
    {"coalesce", "?? // default ifnull"},
    {"boolean", "!! Boolean bool"},
    {"literal", "preserve quote"},
    {"field", "val getpath path prop"},
    {"has", "exists hasOwn hasOwnProperty missing"},
    {"error", "throw"},
    {"try", "catch"},
    {"typeof", "type"},
    {"to-string", "tostring str"},
    {"parse-number", "tonumber parseFloat parseInt int float"},
    {"parse-json", "fromjson JSON.parse parse"},
    {"to-json", "tojson JSON.stringify stringify @json"},
    {"number-format", "toFixed toLocaleString"},
    {"concat", "cat"},
    {"upcase", "upper uppercase toUpperCase toUpper ascii_upcase"},
    {"downcase", "lower lowercase toLowerCase toLower ascii_downcase"},
    {"trim", "strip"},
    {"length", "len count size"},
    {"slice", "substr substring"},
    {"contains", "includes"},
    {"in", "inside"},
    {"index-of", "index indexOf"},
    {"replace", "replaceAll"},
    {"filter", "select where"},
    {"some", "none"},
    {"sort", "sort_by sortBy toSorted"},
    {"keys", "Object.keys keys_unsorted"},
    {"values", "Object.values"},
    {"at", "nth"},
    {"dict", "object"},
    {"list", "array"},
    {"matches", "test regex RegExp"},
    {"capture", "exec"},
    {"find-all", "scan matchAll"},
    {"substitute", "gsub"},
    {"split-on", "splits"},
    {"omit", "del delete delpaths"},
    {"merge", "assign Object.assign"},
    {"entries", "to_entries Object.entries with_entries"},
    {"from-entries", "Object.fromEntries"},
    {"append", "push"},
    {"flatten", "flat flatMap"},
    {"unique", "unique_by uniq distinct"},
    {"mean", "avg average"},
    {"reverse", "toReversed"},
    {"parse-time", "fromdate fromdateiso8601 strptime Date.parse date datetime time timestamp "
                   "parse-date date-parse to-time strtotime datevalue"},
    {"format-time", "todate todateiso8601 strftime toISOString format-date date-format time-format "
                    "toLocaleDateString"},
    {"time-part",
     "year month day hour minute weekday date-part getFullYear getMonth getDate getDay getHours"},
    {"add-time", "add-date date-add add-days add-months add-hours edate"},
    {"time-between", "date-diff datedif time-diff days days-between"},
    {"start-of", "date-trunc"},
    {"now", "Date.now today current-date current-time"},
};

/* Whether a name differs from a word only in case, dashes and underscores. */
static bool has_same_letters(const char *name, const char *word, const char *end)
{
    for (;; name++, word++) {
        name += *name == '-' || *name == '_';
        word += word < end && (*word == '-' || *word == '_');
        if (word == end || !(is_letter(*word) || is_digit(*word)) ||
            (*name | 0x20) != (*word | 0x20))
            return !*name && word == end;
    }
}

static bool has_word(const char *words, const char *name, bool exactly)
{
    for (const char *at = words; *at; at += *at == ' ') {
        size_t length = strcspn(at, " ");
        if (exactly ? strncmp(at, name, length) == 0 && name[length] == '\0'
                    : has_same_letters(name, at, at + length))
            return true;
        at += length;
    }
    return false;
}

static const Signature *look_up(const Signatures *signatures, const char *name, bool exactly)
{
    for (size_t i = 0; i < COUNT_OF(translations); i++) {
        if (has_word(translations[i].theirs, name, exactly))
            return signatures->find(translations[i].ours);
    }
    return NULL;
}

const Signature *translate_name(const Signatures *signatures, const char *name)
{
    if (strncmp(name, "Math.", strlen("Math.")) == 0)
        name += strlen("Math.");
    const Signature *known = look_up(signatures, name, true);
    if (known || !is_letter(*name))
        return known;
    for (size_t i = 0; (known = signatures->at(i)) != NULL; i++) {
        if (has_same_letters(name, known->name, strchr(known->name, '\0')))
            return known;
    }
    return look_up(signatures, name, false);
}
