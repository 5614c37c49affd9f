/*
 * Random array expressions, drawn from the operator table. A row's `arguments` give the shape of a
 * call, its `takes` the types of the arguments, and its `gives` the places where the call can
 * stand.
 */
#ifndef PROPERTY_GRAMMAR_H
#define PROPERTY_GRAMMAR_H

#include "program/operator.h"
#include "support/text.h"

/* Adds a call of the operator with at most `depth` levels below it. Most are well typed. */
void random_call(Text *out, const Operator *row, int depth);

/* Adds a record that has most of what the expressions read. */
void random_data(Text *out);

#endif
