#include "cli/format/header.h"

#include <stdlib.h>

static int compare_names(const void *left, const void *right)
{
    const Text *a = &((const Column *)left)->name;
    const Text *b = &((const Column *)right)->name;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return a->length ? memcmp(a->bytes, b->bytes, a->length) : 0;
}

static int compare_names_and_places(const void *left, const void *right)
{
    int order = compare_names(left, right);
    if (order)
        return order;
    return ((const Column *)left)->place < ((const Column *)right)->place ? -1 : 1;
}

static void sort_columns(Header *header)
{
    memcpy(header->sorted, header->columns, header->count * sizeof(Column));
    qsort(header->sorted, header->count, sizeof(Column), compare_names_and_places);
}

/* A record that --filter passes on may repeat a key, which gets only its first column. */
static void drop_repeats(Header *header)
{
    size_t count = header->count;
    for (size_t i = 1; i < count; i++) {
        if (compare_names(&header->sorted[i - 1], &header->sorted[i]) == 0)
            header->columns[header->sorted[i].place].place = count;
    }
    header->count = 0;
    for (size_t i = 0; i < count; i++) {
        if (header->columns[i].place == count) {
            text_free(&header->columns[i].name);
        } else {
            header->columns[header->count] = (Column){header->columns[i].name, header->count};
            header->count++;
        }
    }
}

bool header_make(Header *header, Compact object)
{
    size_t members = 0;
    Compact key;
    Compact value;
    for (Compact rest = compact_inside(object); compact_member(&rest, &key, &value);)
        members++;
    *header = (Header){.columns = calloc(members + 1, sizeof(Column)),
                       .sorted = calloc(members + 1, sizeof(Column))};
    if (!header->columns || !header->sorted)
        return false;
    for (Compact rest = compact_inside(object); compact_member(&rest, &key, &value);) {
        Column *column = &header->columns[header->count];
        column->place = header->count++;
        add_unescaped(&column->name, key);
        if (column->name.failed)
            return false;
    }
    sort_columns(header);
    drop_repeats(header);
    sort_columns(header);
    return true;
}

void header_free(Header *header)
{
    for (size_t i = 0; i < header->count; i++)
        text_free(&header->columns[i].name);
    free(header->columns);
    free(header->sorted);
    *header = (Header){0};
}

size_t header_find(const Header *header, const Text *name, size_t guess)
{
    Column wanted = {.name = *name};
    if (guess < header->count && compare_names(&wanted, &header->columns[guess]) == 0)
        return guess;
    const Column *found =
        bsearch(&wanted, header->sorted, header->count, sizeof(Column), compare_names);
    return found ? found->place : header->count;
}
