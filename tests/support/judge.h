/* Holds fixtures to what they expect. */
#ifndef SUPPORT_JUDGE_H
#define SUPPORT_JUDGE_H

#include "support/fixture.h"

/* Returns whether a fixture passes, and describes in `report` how it does not. */
typedef bool Judge(const Fixture *fixture, Text *report);

/* The plain way gives what is expected, and every other way agrees with it. */
Judge judge_all_ways;

/* Judges each fixture of a file, prints the failures on standard error and counts them. */
size_t judge_file(size_t file, Judge *judge);

#endif
