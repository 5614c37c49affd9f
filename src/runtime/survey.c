#include "runtime/survey.h"

#include "runtime/coerce.h"
#include "runtime/gap.h"
#include "runtime/record.h"
#include "value/show.h"
#include "json/tree.h"
#include "json/walk.h"

/* Notes a value's type and offers its keys as suggestions. It just stops if steps run out. */
static void survey_text(Context *context, const char *text, Gap *gap, size_t step)
{
    static const arrexp_type types['{' + 1] = {
        ['{'] = ARREXP_OBJECT,  ['['] = ARREXP_ARRAY,   ['"'] = ARREXP_STRING,
        ['t'] = ARREXP_BOOLEAN, ['f'] = ARREXP_BOOLEAN, ['n'] = ARREXP_NULL};
    gap->type = *text >= '-' && *text <= '9' ? ARREXP_NUMBER : types[(unsigned char)*text];
    gap->holds_json = *text == '"' && looks_like_json(make_string(text + 1, 1));
    if (gap->type != ARREXP_OBJECT)
        return;
    const char *end = context->record.end;
    uint64_t *steps = &context->heap.left.steps;
    for (const char *key = walk_next(text + 1); *key == '"' && *steps;) {
        const char *after = walk_value(key, end);
        if (!gap_offer(gap, step, make_string(key + 1, (size_t)(after - key - 2))))
            break;
        const char *next = walk_next(walk_value(walk_next(after), end));
        uint64_t cost = (uint64_t)(next - key) / BYTES_PER_STEP;
        *steps -= cost < *steps ? cost : *steps;
        key = next;
    }
}

static void survey_tree(const cJSON *tree, Gap *gap, size_t step)
{
    gap->type = cJSON_IsObject(tree)   ? ARREXP_OBJECT
                : cJSON_IsArray(tree)  ? ARREXP_ARRAY
                : cJSON_IsString(tree) ? ARREXP_STRING
                : cJSON_IsNumber(tree) ? ARREXP_NUMBER
                : cJSON_IsBool(tree)   ? ARREXP_BOOLEAN
                                       : ARREXP_NULL;
    const char *text = gap->type == ARREXP_STRING ? tree->valuestring : NULL;
    gap->holds_json = text && looks_like_json(make_string(text, strnlen(text, 1)));
    const cJSON *child = gap->type == ARREXP_OBJECT ? tree->child : NULL;
    while (child &&
           gap_offer(gap, step, make_string(child->string, strnlen(child->string, EXCERPT_SIZE))))
        child = child->next;
}

static void survey_value(Value value, Gap *gap, size_t step)
{
    gap->type = value.type == ARREXP_MISSING ? ARREXP_NULL : json_type(value);
    gap->holds_json = value.type == ARREXP_STRING && looks_like_json(value);
    for (uint32_t i = 0; value.type == ARREXP_OBJECT && i < value.length; i++) {
        if (!gap_offer(gap, step, value.as.members[i].key))
            break;
    }
}

/* Surveys what holds a field. For a short path it starts from the record, to find dotted keys. */
static void survey_holders(Context *context, const Field *field, Gap *gap)
{
    const Field *holder = field->parent;
    if (holder->parent && gap->path.count)
        survey_holders(context, holder, gap);
    const void *place = context->record.places[holder->id];
    if (context->record.kind == RECORD_TREE)
        survey_tree(place, gap, holder->depth);
    else
        survey_text(context, walk_next(place), gap, holder->depth);
}

static void aim_at(Gap *gap, size_t step, Value holder, Value key)
{
    gap->step = step;
    gap->holder = holder;
    gap->key = key;
    if (key.type == ARREXP_STRING)
        gap->nearest = nearest_start(key.as.string, key.length);
}

/* Surveys cost steps like any other work, but running out of them is not this error's cause. */
static Value fail_after_survey(Context *context, const Node *node, const Gap *gap)
{
    uint64_t *steps = &context->heap.left.steps;
    *steps -= gap->nearest.work < *steps ? gap->nearest.work : *steps;
    return fail_missing(context, node, gap);
}

static Keys keys_of_field(const Field *field)
{
    Keys keys = {.count = field->depth <= MOST_SPELLED_KEYS ? field->depth : 0};
    for (; keys.count && field->parent; field = field->parent)
        keys.keys[field->depth - 1] = field->key;
    return keys;
}

Value fail_missing_slot(Context *context, const Node *node)
{
    const Field *field = record_field(context, node);
    Gap gap = {.key = field->key, .type = ARREXP_OBJECT};
    if (context->record.kind == RECORD_NONE) {
        gap.type = ARREXP_MISSING;
    } else if (record_has_slots(context)) {
        const char *path = context->program->info.variables[node->slot].path;
        gap.key = make_string(path, strnlen(path, EXCERPT_SIZE + 4));
    } else if (!context->quiet) {
        gap.path = keys_of_field(field);
        while (!context->record.places[field->parent->id])
            field = field->parent;
        aim_at(&gap, field->parent->depth, field->parent->key, field->key);
        survey_holders(context, field, &gap);
    }
    return fail_after_survey(context, node, &gap);
}

Value fail_missing_step(Context *context, const Node *node, Value start, uint32_t step)
{
    const Path *path = node->table;
    Gap gap = {0};
    for (uint32_t i = 0; path->count <= MOST_SPELLED_KEYS && i < path->count; i++)
        keys_add(&gap.path, path->keys[i]);
    aim_at(&gap, step, step ? path->keys[step - 1] : MISSING, path->keys[step]);
    Value holder = start;
    for (uint32_t i = path->first; i <= step && !context->quiet; i++) {
        survey_value(holder, &gap, i);
        holder = path_step(holder, path->keys[i]);
    }
    return fail_after_survey(context, node, &gap);
}
