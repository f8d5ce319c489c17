/* Times the paper's benchmark on one thread: two squares of doubles, truncated. It prints the least seconds of a call, and the recipe. */
#define _POSIX_C_SOURCE 200809L
#include <dealias.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

int main(int count, char **arguments) {
    const int64_t length = count > 1 ? atoi(arguments[1]) : 1024, shape[] = {length, length}, area = length * length;
    const dealias_options options = {.mode = DEALIAS_TRUNCATED, .max_threads = 1};
    dealias_handle plan;
    char recipe[1024];
    dealias_status status = dealias_plan(DEALIAS_DOUBLE, 2, shape, shape, &options, &plan);
    double *arrays = status ? NULL : malloc(3 * area * sizeof(double)), least = 1e9;
    for (int64_t index = 0; arrays && index < 2 * area; index++) arrays[index] = rand() / (double)RAND_MAX;
    for (double first = now(), start; !status && (start = now()) < first + 3;) {
        status = dealias_convolve(plan, arrays, NULL, arrays + area, NULL, arrays + 2 * area, NULL);
        double seconds = now() - start;
        least = seconds < least ? seconds : least;
    }
    if (status || dealias_recipe(plan, recipe, sizeof recipe)) {
        fprintf(stderr, "%s\n", dealias_last_error());
        return 1;
    }
    printf("%.6f %s\n", least, recipe);
    return 0;
}
