/* Checks that fixtures give what they expect. */
#ifndef SUPPORT_JUDGE_H
#define SUPPORT_JUDGE_H

#include "support/fixture.h"

/* Returns whether a fixture passes, and describes in `report` how it does not. */
typedef bool Judge(const Fixture *fixture, Text *report);

/* Checks the plain way against the fixture, and every other way against the plain one. */
Judge judge_all_ways;

/* Judges each fixture of a file, prints the failures on standard error and counts them. */
size_t judge_file(size_t file, Judge *judge);

#endif
