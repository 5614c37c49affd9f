/* Checks the skeleton scanner against the portable one. */
#ifndef SUPPORT_SKELETONS_H
#define SUPPORT_SKELETONS_H

#include <stddef.h>

/*
 * Gives a text's lines to a new skeleton scanner, and returns how many it found. Dies if it accepts
 * an invalid line or misplaces a field. It finds none if this processor cannot run it.
 */
size_t skeletons_compare(const char *text, size_t length);

#endif
