/* Calls both functions that are spelled exp. test_headers.py builds it as C and as C++. */
#include <arrexp/exp.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    double (*pointer)(double) = exp;
    char *json = exp("[\"*\", \"$n\", 2]", "{\"n\": 21}");
    /* NOLINTNEXTLINE(performance-type-promotion-in-math-fn): it asks whether there is one */
    const char *type = sizeof exp(1.0F) == sizeof(float) ? "float" : "double";
    int length = json ? printf("%s %.3f %.3f %s\n", json, exp(1.0), pointer(1), type) : -1;
    free(json);
    return length < 0;
}
