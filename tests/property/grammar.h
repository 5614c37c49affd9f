/*
 * Random array expressions, drawn from the operator table. An operator's signature gives the
 * number, roles and types of a call's arguments, and the places where the call can stand.
 */
#ifndef PROPERTY_GRAMMAR_H
#define PROPERTY_GRAMMAR_H

#include "program/operator.h"
#include "support/text.h"

/* Adds a call of the operator with at most `depth` levels below it. Most are well typed. */
void random_call(Text *out, const Operator *callee, int depth);

/* Adds a record that has most of what the expressions read. */
void random_data(Text *out);

#endif
