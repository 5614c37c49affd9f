/* A user's program, which needs both meanings of exp(). */
#include <arrexp/exp.h>

#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    char *json = exp("[\"upcase\", \"$word\"]", "{\"word\": \"café\"}");
    if (!json) {
        puts(arrexp_last_error()->message);
        return EXIT_FAILURE;
    }
    volatile double one = 1.0; /* keeps the compiler from folding exp(1.0), so libm is needed */
    printf("%s %.5f\n", json, exp(one));
    free(json);
    return EXIT_SUCCESS;
}
